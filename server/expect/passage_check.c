#include "server/expect/passage_check.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/expect/compare.h"

enum {
    MAX_CHANNELS = 16384 // open at once; beyond it, a passage may be missed where one is cut
};

typedef struct {
    const Rule *rule;
    Letters tail;     // for a rule with a frequency: the latest copy there, from any channel
    uint32_t channel; // of the tail's latest letters
    Letters best;     // the copy most like the passage so far
    size_t errors;    // in that
} Passage;

typedef struct {
    uint32_t number;
    Letters tail;
} Channel;

struct PassageCheck {
    Passage *passages;
    size_t passage_count;
    size_t longest_anywhere; // letters of the longest passage that has no frequency
    Channel channels[MAX_CHANNELS];
    size_t channel_count;
};

PassageCheck *passage_check_create(const Rules *rules) {
    PassageCheck *check = allocate(1, sizeof *check);
    check->passages = allocate(rules->count, sizeof *check->passages);
    for (size_t i = 0; i < rules->count; i++) {
        const Rule *rule = &rules->at[i];
        if (rule->type != RULE_TEXT) {
            continue;
        }
        check->passages[check->passage_count++] =
            (Passage){.rule = rule, .errors = rule->letters.count};
        if (!rule->has_freq && rule->letters.count > check->longest_anywhere) {
            check->longest_anywhere = rule->letters.count;
        }
    }
    return check;
}

void passage_check_destroy(PassageCheck *check) {
    for (size_t i = 0; i < check->passage_count; i++) {
        free(check->passages[i].tail.at);
        free(check->passages[i].best.at);
    }
    for (size_t i = 0; i < check->channel_count; i++) {
        free(check->channels[i].tail.at);
    }
    free(check->passages);
    free(check);
}

static void search(Passage *passage, const Letters *copy) {
    PassageMatch match = compare_find(&passage->rule->letters, copy);
    if (match.errors < passage->errors) {
        Letters *best = &passage->best;
        passage->errors = match.errors;
        best->at = reallocate(best->at, match.count, sizeof *best->at);
        best->count = best->capacity = match.count;
        memcpy(best->at, copy->at + match.start, match.count * sizeof *best->at);
    }
}

static void search_channel(PassageCheck *check, const Channel *channel) {
    for (size_t i = 0; i < check->passage_count; i++) {
        if (!check->passages[i].rule->has_freq) {
            search(&check->passages[i], &channel->tail);
        }
    }
}

// No match worth having is over twice as long as its passage, so a tail that has been searched
// need keep no more than that.
static bool extend(Letters *tail, const char *text, size_t passage_letters) {
    (void)letters_append(tail, text, SIZE_MAX);
    return tail->count >= 4 * passage_letters;
}

static void shorten(Letters *tail, size_t passage_letters) {
    size_t kept = 2 * passage_letters;
    memmove(tail->at, tail->at + tail->count - kept, kept * sizeof *tail->at);
    tail->count = kept;
}

static void close_channel(PassageCheck *check, size_t index) {
    search_channel(check, &check->channels[index]);
    free(check->channels[index].tail.at);
    check->channels[index] = check->channels[--check->channel_count];
}

static void add_to_channel(PassageCheck *check, const Event *event) {
    size_t index = 0;
    while (index < check->channel_count && check->channels[index].number != event->channel) {
        index++;
    }
    if (event->type == EVENT_CLOSED) {
        if (index < check->channel_count) {
            close_channel(check, index);
        }
        return;
    }
    if (index == MAX_CHANNELS) {
        close_channel(check, --index);
    }
    Channel *channel = &check->channels[index];
    if (index == check->channel_count) {
        *channel = (Channel){.number = event->channel};
        check->channel_count++;
    }
    if (extend(&channel->tail, event->text, check->longest_anywhere)) {
        search_channel(check, channel);
        shorten(&channel->tail, check->longest_anywhere);
    }
}

void passage_check_add(PassageCheck *check, const Event *event) {
    if (check->longest_anywhere > 0) {
        add_to_channel(check, event);
    }
    for (size_t i = 0; event->type == EVENT_TEXT && i < check->passage_count; i++) {
        Passage *passage = &check->passages[i];
        const Rule *rule = passage->rule;
        if (!rule->has_freq || !rule_reaches(rule, event->freq_hz)) {
            continue;
        }
        // A channel's first word comes without a space.
        (void)letters_append(&passage->tail, event->channel == passage->channel ? "" : " ",
                             SIZE_MAX);
        passage->channel = event->channel;
        if (extend(&passage->tail, event->text, rule->letters.count)) {
            search(passage, &passage->tail);
            shorten(&passage->tail, rule->letters.count);
        }
    }
}

size_t passage_check_report(PassageCheck *check, FILE *out) {
    for (size_t i = 0; i < check->channel_count; i++) {
        search_channel(check, &check->channels[i]);
    }
    size_t failures = 0;
    for (size_t i = 0; i < check->passage_count; i++) {
        Passage *passage = &check->passages[i];
        const Rule *rule = passage->rule;
        search(passage, &passage->tail);
        size_t allowed = rule_allowed(rule, rule->letters.count);
        if (passage->errors > allowed) {
            (void)fprintf(out,
                          "line %zu: the text was not found; the closest copy has %zu of %zu "
                          "letters wrong, and at most %zu allowed\n",
                          rule->line, passage->errors, rule->letters.count, allowed);
            compare_print(&rule->letters, &passage->best, out);
            failures++;
        }
    }
    if (check->passage_count > 0) {
        (void)fprintf(out, "Texts: %zu of %zu found\n", check->passage_count - failures,
                      check->passage_count);
    }
    return failures;
}
