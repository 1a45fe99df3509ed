#include "server/hub/spot_history.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/hub/message_queue.h"

static const char OPENING[] = "{\"spots\":[";
static const char CLOSING[] = "]}\n";

struct SpotHistory {
    MessageQueue *spots;
};

SpotHistory *spot_history_create(void) {
    SpotHistory *history = allocate(1, sizeof *history);
    history->spots = message_queue_create(SPOT_HISTORY_MAX_SPOTS);
    return history;
}

void spot_history_destroy(SpotHistory *history) {
    message_queue_destroy(history->spots);
    free(history);
}

void spot_history_add(SpotHistory *history, Message *spot) {
    while (!message_queue_push(history->spots, spot)) {
        message_release(message_queue_pop(history->spots));
    }
}

Message *spot_history_json(const SpotHistory *history) {
    size_t count = message_queue_count(history->spots);
    size_t bytes = sizeof OPENING + count + sizeof CLOSING;
    for (size_t i = 0; i < count; i++) {
        bytes += message_queue_at(history->spots, i)->length;
    }
    char *json = allocate(bytes, 1);
    char *end = stpcpy(json, OPENING);
    for (size_t i = count; i-- > 0;) {
        const Message *spot = message_queue_at(history->spots, i);
        end = mempcpy(end, spot->text, spot->length);
        end = stpcpy(end, i > 0 ? "," : "");
    }
    end = stpcpy(end, CLOSING);
    Message *message = message_create(json, (size_t)(end - json));
    free(json);
    return message;
}
