// One person's practice: key edges in, and the receiver's copy and the rhythm out.
#pragma once

#include "decoder/alphabet.h"
#include "proto/event.h"
#include "server/practice/rhythm.h"

enum {
    LESSON_TEXT_BYTES = 2048 // of final text that has not been taken; more is dropped
};

// The key's state from this time on.
typedef struct {
    double at_s;
    bool down;
} KeyState;

typedef struct {
    char text[LESSON_TEXT_BYTES]; // final since the last report
    char draft[EVENT_TEXT_BYTES];
    bool text_changed; // either of them
    RhythmReport rhythm;
    bool rhythm_changed;
} LessonReport;

typedef struct Lesson Lesson;

// The alphabet must outlive it. Its time starts at 0.
Lesson *lesson_create(const Alphabet *alphabet);
void lesson_destroy(Lesson *lesson);

// Times must not go backwards. A state that repeats the last one only lets time pass.
void lesson_execute(Lesson *lesson, KeyState state);
void lesson_take_report(Lesson *lesson, LessonReport *report);
