#include "decoder/spotter/sending.h"

#include <math.h>

#include "common/simd.h"

// Wider keeps more overs in one piece, and takes more callers for the runner.
#define SAME_SENDER_HZ 12.0
#define SAME_SENDER_SPEED_RATIO 1.35F
#define SAME_KEYING_HZ 2.5
#define SAME_KEYING_SPEED_RATIO 1.1F

static bool alike(const Sending *a, const Sending *b, double reach_hz, float speed_ratio) {
    return fabs(a->freq_hz - b->freq_hz) <= reach_hz &&
           larger(a->wpm, b->wpm) <= speed_ratio * smaller(a->wpm, b->wpm);
}

bool same_sender(const Sending *a, const Sending *b) {
    return alike(a, b, SAME_SENDER_HZ, SAME_SENDER_SPEED_RATIO);
}

bool same_keying(const Sending *a, const Sending *b) {
    return alike(a, b, SAME_KEYING_HZ, SAME_KEYING_SPEED_RATIO);
}
