// A receiver's events must not depend on how its input is split, or on how many threads it has.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/receiver/receiver.h"
#include "server/synth/demo.h"

enum {
    SAMPLE_COUNT = 30 * DEMO_RATE_HZ + 123, // ends inside a block
    SEED = 5,
};

typedef struct {
    float complex *samples;
    char *reference; // the events with one block and one thread
} Fixture;

// In hexadecimal, so that the last bit counts.
static void write_event(const Event *event, void *out) {
    (void)fprintf(out, "%d %a %u %a", event->type, event->t, event->channel, event->freq_hz);
    if (event->type != EVENT_CLOSED) {
        bool spot = event->type == EVENT_SPOT;
        (void)fprintf(out, " %a %a %a %s '%s'", event->wpm, event->snr_db, event->confidence,
                      spot ? event->spot.kind : "", spot ? event->spot.call : event->text);
    }
    (void)fputc('\n', out);
}

// The block sizes are used in turn, and an even number of threads is unhurried.
// The caller frees the result.
static char *skim(const float complex *samples, int threads, const size_t *sizes,
                  size_t size_count) {
    char *events = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&events, &length);
    Alphabet *alphabet = alphabet_create();
    ReceiverSettings settings = {.rate_hz = DEMO_RATE_HZ,
                                 .threads = threads,
                                 .alphabet = alphabet,
                                 .unhurried = threads % 2 == 0};
    Receiver *receiver = receiver_create(&settings, write_event, out, &(Problem){0});
    assert_non_null(receiver);
    for (size_t done = 0, turn = 0; done < SAMPLE_COUNT; turn++) {
        size_t size = sizes[turn % size_count];
        size = size < SAMPLE_COUNT - done ? size : SAMPLE_COUNT - done;
        receiver_execute(receiver, samples + done, size);
        done += size;
    }
    receiver_finish(receiver);
    receiver_destroy(receiver);
    alphabet_destroy(alphabet);
    assert_int_equal(fclose(out), 0);
    return events;
}

static int set_up(void **state) {
    Fixture *fixture = allocate(1, sizeof *fixture);
    fixture->samples = allocate(SAMPLE_COUNT, sizeof *fixture->samples);
    Demo *demo = demo_create(SEED);
    demo_read(demo, fixture->samples, SAMPLE_COUNT);
    demo_destroy(demo);
    fixture->reference = skim(fixture->samples, 1, &(size_t){SAMPLE_COUNT}, 1);
    *state = fixture;
    return 0;
}

static int tear_down(void **state) {
    Fixture *fixture = *state;
    free(fixture->reference);
    free(fixture->samples);
    free(fixture);
    return 0;
}

static void assert_same_events(const Fixture *fixture, int threads, const size_t *sizes,
                               size_t size_count) {
    char *events = skim(fixture->samples, threads, sizes, size_count);
    const char *expected = fixture->reference;
    for (const char *line = events; *line || *expected;) {
        int length = (int)strcspn(line, "\n");
        if (strncmp(line, expected, (size_t)length + 1) != 0) {
            fail_msg("got\n%.*s\ninstead of\n%.*s", length, line, (int)strcspn(expected, "\n"),
                     expected);
        }
        line += length + 1;
        expected += length + 1;
    }
    free(events);
}

static void the_band_gives_events_worth_comparing(void **state) {
    const Fixture *fixture = *state;
    size_t counts[EVENT_CLOSED + 1] = {0};
    for (const char *line = fixture->reference; *line; line = strchr(line, '\n') + 1) {
        counts[line[0] - '0']++;
    }
    assert_true(counts[EVENT_TEXT] >= 100);
    assert_true(counts[EVENT_DRAFT] >= 10);
    assert_true(counts[EVENT_SPOT] >= 2);
    assert_true(counts[EVENT_CLOSED] >= 5);
}

static void block_size_does_not_matter(void **state) {
    const size_t sizes[] = {1, 4096, 0, 977, 100003};
    assert_same_events(*state, 1, sizes, 1);
    assert_same_events(*state, 1, sizes, COUNT_OF(sizes));
}

static void thread_count_does_not_matter(void **state) {
    assert_same_events(*state, 2, &(size_t){SAMPLE_COUNT}, 1);
    assert_same_events(*state, 4, &(size_t){960}, 1);
    assert_same_events(*state, 7, &(size_t){960}, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_band_gives_events_worth_comparing),
        cmocka_unit_test(block_size_does_not_matter),
        cmocka_unit_test(thread_count_does_not_matter),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
