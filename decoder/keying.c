#include "decoder/keying.h"

#include <math.h>
#include <string.h>

void keying_add(Keying *keying, Mark mark) {
    if (keying->count == KEYING_MARKS) {
        keying->count = KEYING_MARKS / 2;
        memcpy(keying->marks, keying->marks + keying->count, keying->count * sizeof mark);
    }
    keying->marks[keying->count++] = mark;
}

void keying_cut(Keying *keying, int64_t sample) {
    while (keying->count > 0 && keying->marks[keying->count - 1].down >= sample) {
        keying->count--;
    }
}

int keying_count(const Keying *keying, int64_t from, int64_t to) {
    int count = 0;
    for (int i = keying->count - 1; i >= 0 && keying->marks[i].up > from; i--) {
        count += keying->marks[i].down < to;
    }
    return count;
}

static Mark within(Mark mark, int64_t from, int64_t to) {
    return (Mark){mark.down > from ? mark.down : from, mark.up < to ? mark.up : to};
}

static int64_t time_down(const Keying *keying, int64_t from, int64_t to) {
    int64_t total = 0;
    for (int i = keying->count - 1; i >= 0 && keying->marks[i].up > from; i--) {
        Mark part = within(keying->marks[i], from, to);
        total += part.up > part.down ? part.up - part.down : 0;
    }
    return total;
}

float keying_likeness(const Keying *one, const Keying *other, int64_t from, int64_t to) {
    int64_t both = 0;
    for (int i = one->count - 1, j = other->count - 1; i >= 0 && j >= 0;) {
        Mark mine = within(one->marks[i], from, to);
        Mark part = within(other->marks[j], mine.down, mine.up);
        both += part.up > part.down ? part.up - part.down : 0;
        if (one->marks[i].up <= from) {
            break;
        }
        if (one->marks[i].down > other->marks[j].down) {
            i--;
        } else {
            j--;
        }
    }
    float length = (float)(to - from);
    float a = (float)time_down(one, from, to) / length;
    float b = (float)time_down(other, from, to) / length;
    float spread = a * (1 - a) * b * (1 - b);
    return spread > 0 ? ((float)both / length - a * b) / sqrtf(spread) : 0;
}
