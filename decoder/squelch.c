#include "decoder/squelch.h"

#include "common/simd.h"

// In nats. Higher lets less noise and data through, and more short or ragged overs are lost.
static const float OPEN = 10;
static const float MOST_CREDIT = 25; // more rides out longer trouble, but is slower to close
static const float MOST_DEBT = 30;   // run up by signals that are not Morse
static const float FORGIVEN = 6;     // of the debt, for each second of silence
static const float FAVOUR = 6.5F;
static const float NEW_OVER_DEBT = 1.5F;
static const float WORST_FIT = -6; // one crash must not undo a whole over

enum {
    MOST_HELD = 24
};

static void drop_held(Squelch *squelch, int count) {
    Letter *held = squelch->letters + squelch->passed;
    squelch->count -= count;
    memmove(held, held + count, (squelch->count - squelch->passed) * sizeof *held);
}

void squelch_add(Squelch *squelch, const Letter *letter, float fit) {
    if (letter && squelch->count < SQUELCH_LETTERS) {
        squelch->letters[squelch->count++] = *letter;
    }
    squelch->credit = clamp(squelch->credit + larger(fit, WORST_FIT), -MOST_DEBT, MOST_CREDIT);
    int held = squelch->count - squelch->passed;
    if (squelch->open || squelch->credit >= OPEN) {
        squelch->passed = squelch->count;
    } else if (squelch->credit <= 0 && fit < WORST_FIT / 2) {
        drop_held(squelch, held);
    } else if (held > MOST_HELD) {
        drop_held(squelch, 1);
    }
}

bool squelch_would_pass(const Squelch *squelch, float fit) {
    return squelch->open || squelch->credit + fit >= OPEN;
}

void squelch_start_over(Squelch *squelch, bool proven, bool continues) {
    if (!continues || squelch->credit <= squelch->borrowed) {
        drop_held(squelch, squelch->count - squelch->passed);
    }
    float earned = smaller(squelch->credit, continues ? OPEN - NEW_OVER_DEBT : 0);
    squelch->credit = proven && earned >= 0 ? OPEN - NEW_OVER_DEBT : earned;
    squelch->borrowed = proven ? squelch->credit : 0;
}

void squelch_favour(Squelch *squelch) {
    if (squelch->credit == 0) {
        squelch->credit = FAVOUR;
        squelch->borrowed = FAVOUR;
    }
}

void squelch_rest(Squelch *squelch, float seconds) {
    squelch->credit = larger(squelch->credit, smaller(squelch->credit + FORGIVEN * seconds, 0));
}

void squelch_take(Squelch *squelch) {
    squelch->count -= squelch->passed;
    memmove(squelch->letters, squelch->letters + squelch->passed,
            squelch->count * sizeof *squelch->letters);
    squelch->passed = 0;
}
