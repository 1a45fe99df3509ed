#include "server/hub/message.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

Message *message_create(const char *text, size_t length) {
    Message *message = reallocate(NULL, sizeof *message + length, 1);
    message->references = 1;
    message->length = length;
    memcpy(message->text, text, length);
    return message;
}

Message *message_retain(Message *message) {
    message->references++;
    return message;
}

void message_release(Message *message) {
    if (message && --message->references == 0) {
        free(message);
    }
}
