#include "server/robot/simulated/hand.h"

#include <stdio.h>
#include <string.h>

void hand_start(Hand *hand, const Alphabet *alphabet, const char *text, const FistTiming *fist) {
    (void)snprintf(hand->script.text, sizeof hand->script.text, "%s", text);
    hand->keying = keyed_text_start(alphabet, hand->script.text, fist, 0, strlen(text));
    hand->now_s = 0;
    hand->busy = keyed_text_next(&hand->keying, &hand->mark);
}

bool hand_step(Hand *hand, double step_s) {
    hand->now_s += step_s;
    while (hand->busy && hand->now_s >= hand->mark.up_s) {
        hand->busy = keyed_text_next(&hand->keying, &hand->mark);
    }
    return hand->busy && hand->now_s >= hand->mark.down_s;
}
