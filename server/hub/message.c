#include "server/hub/message.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"

Message *message_create(const char *text, size_t length) {
    Message *message = reallocate(NULL, sizeof *message + length, 1);
    message->references = 1;
    message->length = length;
    memcpy(message->text, text, length);
    return message;
}

Message *message_from_json(json_t *json) {
    char *text = json_dumps(json, JSON_DUMP_FLAGS);
    Message *message = text ? message_create(text, strlen(text)) : message_create("{}", 2);
    free(text);
    json_decref(json);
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
