// What the robot copies off the air, an over a line, as far as the ADIF record.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/robot/adif.h"
#include "server/robot/dialogue.h"
#include "tests/fuzz/fuzz.h"

static const double FREQ_HZ = 7028000;

static void check_contact(const Contact *contact) {
    char record[ADIF_RECORD_BYTES];
    adif_format(&(LogEntry){.contact = *contact}, record);
    REQUIRE(strcmp(strcasestr(record, "<EOR>"), "<EOR>") == 0);
    for (const char *byte = record; *byte; byte++) {
        REQUIRE(*byte >= ' ' && *byte <= '~');
    }
}

static void hear_over(Dialogue *dialogue, const char *over, double now_s) {
    Event event = {.type = EVENT_TEXT, .channel = 1, .freq_hz = FREQ_HZ, .wpm = 20};
    for (size_t at = 0; at < strlen(over); at += sizeof event.text - 1) {
        (void)snprintf(event.text, sizeof event.text, "%s", over + at);
        (void)dialogue_hear(dialogue, &event, now_s);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    DialogueSetup setup = {ROBOT_DEFAULTS, {{"K1A", "", "ANN", "OSLO"}}, FREQ_HZ, 20};
    Dialogue dialogue;
    double now_s = 0;
    dialogue_start(&dialogue, &setup, now_s);
    char *text = fuzz_string(data, size);
    char *rest = text;
    for (const char *over = NULL; (over = strsep(&rest, "\n"));) {
        hear_over(&dialogue, over, now_s);
        now_s += 20;
        dialogue_confirm(&dialogue, now_s);
        const char *answer = dialogue_advance(&dialogue, now_s, &(double){0});
        REQUIRE(!answer || strlen(answer) < SCRIPT_BYTES - 1);
        dialogue_sent(&dialogue, now_s);
        const Contact *contact = dialogue_take_contact(&dialogue);
        if (contact) {
            check_contact(contact);
        }
    }
    free(text);
    return 0;
}
