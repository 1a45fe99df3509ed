#include "server/practice/lesson.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/practice/air.h"

// Clear enough that every error is the sender's.
static const double SNR_DB = 30;

struct Lesson {
    Air *air;
    Carrier *carrier;
    Rhythm rhythm;
    bool keyed;       // there has been an edge
    double edge_s;    // the last one
    uint32_t channel; // of the last final text; 0 before any
    LessonReport report;
};

static void take_event(const Event *event, void *context) {
    Lesson *lesson = context;
    LessonReport *report = &lesson->report;
    if (event->type != EVENT_TEXT && event->type != EVENT_DRAFT) {
        return;
    }
    // After a long pause the receiver opens a new channel, whose text starts with no space.
    bool parted = lesson->channel && event->channel != lesson->channel && event->text[0];
    const char *space = parted ? " " : "";
    if (event->type == EVENT_TEXT) {
        size_t used = strlen(report->text);
        if (used + 1 + strlen(event->text) < sizeof report->text) {
            (void)stpcpy(stpcpy(report->text + used, space), event->text);
        }
        report->draft[0] = '\0';
        lesson->channel = event->channel;
    } else if (snprintf(report->draft, sizeof report->draft, "%s%s", space, event->text) >=
               (int)sizeof report->draft) {
        memcpy(report->draft, event->text, sizeof report->draft);
    }
    report->text_changed = true;
}

Lesson *lesson_create(const Alphabet *alphabet) {
    Lesson *lesson = allocate(1, sizeof *lesson);
    lesson->air = air_create(alphabet, true, take_event, lesson);
    lesson->carrier = air_add_carrier(lesson->air, 0, SNR_DB);
    return lesson;
}

void lesson_destroy(Lesson *lesson) {
    air_destroy(lesson->air);
    free(lesson);
}

void lesson_execute(Lesson *lesson, KeyState state) {
    air_run_until(lesson->air, state.at_s);
    if (state.down == lesson->carrier->down) {
        return;
    }
    if (lesson->keyed) {
        rhythm_add(&lesson->rhythm, !state.down, state.at_s - lesson->edge_s);
    }
    lesson->report.rhythm_changed |= !state.down;
    lesson->carrier->down = state.down;
    lesson->keyed = true;
    lesson->edge_s = state.at_s;
}

void lesson_take_report(Lesson *lesson, LessonReport *report) {
    LessonReport *own = &lesson->report;
    if (own->rhythm_changed) {
        own->rhythm = rhythm_report(&lesson->rhythm);
        own->rhythm_changed = own->rhythm.wpm > 0;
    }
    *report = *own;
    own->text[0] = '\0';
    own->text_changed = own->rhythm_changed = false;
}
