#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "server/hub/event_queue.h"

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
        cmocka_unit_test(a_flood_of_text_leaves_room_for_spots),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
