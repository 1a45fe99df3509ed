#include "decoder/keying.h"

#include <stdbool.h>
#include <string.h>

void keying_add(Keying *keying, Mark mark) {
    if (keying->count == KEYING_MARKS) {
        keying->count = KEYING_MARKS / 2;
        memcpy(keying->marks, keying->marks + keying->count, keying->count * sizeof mark);
    }
    keying->marks[keying->count++] = mark;
}

void keying_cut(Keying *keying, int64_t sample) {
    while (keying->count > 0 && keying->marks[keying->count - 1].up > sample) {
        keying->count--;
    }
}

static Mark within(Mark mark, int64_t from, int64_t to) {
    mark.down = mark.down > from ? mark.down : from;
    mark.up = mark.up < to ? mark.up : to;
    return mark;
}

KeyingSum keying_sum(const Keying *keying, int64_t from, int64_t to) {
    KeyingSum sum = {.first = to};
    for (int i = keying->count - 1; i >= 0 && keying->marks[i].up > from; i--) {
        Mark part = within(keying->marks[i], from, to);
        if (part.up > part.down) {
            sum.marks++;
            sum.first = part.down;
            sum.down += (float)(part.up - part.down);
            sum.energy += part.power * (float)(part.up - part.down);
        }
    }
    return sum;
}

float keying_overlap(const Keying *one, const Keying *other, int slack, int64_t from, int64_t to) {
    int64_t both = 0;
    for (int i = one->count - 1, j = other->count - 1; i >= 0 && j >= 0 && to > from;) {
        Mark theirs = {other->marks[j].down - slack, other->marks[j].up + slack, 0};
        Mark part = within(within(one->marks[i], from, to), theirs.down, theirs.up);
        both += part.up > part.down ? part.up - part.down : 0;
        bool mine_is_later = one->marks[i].down > theirs.down;
        int64_t counted_from = mine_is_later ? one->marks[i--].down : theirs.down;
        j -= !mine_is_later;
        to = counted_from < to ? counted_from : to;
    }
    return (float)both;
}
