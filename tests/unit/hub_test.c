#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <jansson.h>

#include "server/hub/hub.h"
#include "server/hub/spot_history.h"

static const ServerStatus STATUS = {.version = "1", .source_name = "test", .rate_hz = 8000};

static json_int_t id_at(const json_t *spots, size_t index) {
    return json_integer_value(json_object_get(json_array_get(spots, index), "id"));
}

static void the_history_keeps_the_newest_spots_first(void **state) {
    (void)state;
    Hub *hub = hub_create(&STATUS);
    for (int i = 0; i < SPOT_HISTORY_MAX_SPOTS + 5; i++) {
        hub_publish(hub, &(TimedEvent){.event.type = EVENT_SPOT});
        hub_publish(hub, &(TimedEvent){.event.type = EVENT_TEXT});
    }
    Message *body = hub_spots_json(hub);
    json_t *root = json_loadb(body->text, body->length, 0, NULL);
    const json_t *spots = json_object_get(root, "spots");
    assert_int_equal(json_array_size(spots), SPOT_HISTORY_MAX_SPOTS);
    assert_int_equal(id_at(spots, 0), SPOT_HISTORY_MAX_SPOTS + 5);
    assert_int_equal(id_at(spots, SPOT_HISTORY_MAX_SPOTS - 1), 6);
    json_decref(root);
    message_release(body);
    hub_destroy(hub);
}

static void a_flood_of_text_leaves_room_for_spots(void **state) {
    (void)state;
    EventQueue *queue = event_queue_create();
    for (uint32_t i = 0; i < EVENT_QUEUE_CAPACITY; i++) {
        event_queue_push(queue, &(TimedEvent){.event = {.type = EVENT_TEXT, .channel = i}});
    }
    assert_int_equal(event_queue_dropped(queue), EVENT_QUEUE_RESERVE);
    for (int i = 0; i <= EVENT_QUEUE_RESERVE; i++) {
        event_queue_push(queue, &(TimedEvent){.event.type = EVENT_SPOT});
    }
    assert_int_equal(event_queue_dropped(queue), EVENT_QUEUE_RESERVE + 1);

    uint32_t count = 0;
    for (TimedEvent timed; event_queue_pop(queue, &timed); count++) {
        bool text = count < EVENT_QUEUE_CAPACITY - EVENT_QUEUE_RESERVE;
        assert_int_equal(timed.event.type, text ? EVENT_TEXT : EVENT_SPOT);
        assert_int_equal(timed.event.channel, text ? count : 0);
    }
    assert_int_equal(count, EVENT_QUEUE_CAPACITY);
    event_queue_destroy(queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_history_keeps_the_newest_spots_first),
        cmocka_unit_test(a_flood_of_text_leaves_room_for_spots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
