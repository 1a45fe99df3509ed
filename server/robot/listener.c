#include "server/robot/listener.h"

#include <math.h>
#include <string.h>

#include "proto/keying.h"

// An over has ended after this much silence. Less is brisker, and talks over more people.
static const double HANDED_OVER_S = 1.0; // after K or the like
static const double TRAILED_OFF_S = 3.5; // after anything else
static const double LETTER_DITS = 24;    // added to both: a long letter gives no event meanwhile

enum {
    LEAST_WORDS_BYTES = 3
};

void listener_start(Listener *listener, double freq_hz, double reach_hz) {
    listener->freq_hz = freq_hz;
    listener->reach_hz = reach_hz;
    listener->count = 0;
}

bool listener_covers(const Listener *listener, const Event *event) {
    return (event->type == EVENT_TEXT || event->type == EVENT_DRAFT) &&
           fabs(event->freq_hz - listener->freq_hz) <= listener->reach_hz;
}

static Over *over_of(Listener *listener, const Event *event) {
    for (size_t i = 0; i < listener->count; i++) {
        if (listener->overs[i].channel == event->channel) {
            return &listener->overs[i];
        }
    }
    if (!event->text[0] || listener->count == LISTENER_MAX_OVERS) {
        return NULL;
    }
    Over *over = &listener->overs[listener->count++];
    *over = (Over){.channel = event->channel};
    return over;
}

void listener_hear(Listener *listener, const Event *event, double now_s) {
    Over *over = listener_covers(listener, event) ? over_of(listener, event) : NULL;
    if (!over) {
        return;
    }
    const char *text = event->text + (over->final_bytes == 0 && event->text[0] == ' ');
    size_t length = strlen(text);
    if (over->final_bytes + length < sizeof over->text) {
        memcpy(over->text + over->final_bytes, text, length + 1);
        over->final_bytes += event->type == EVENT_TEXT ? length : 0;
    }
    if (length > 0) {
        over->heard_s = now_s;
        over->freq_hz = event->freq_hz;
        over->wpm = event->wpm;
        over->snr_db = event->snr_db;
    }
}

static bool ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return strlen(end) <= length && strcmp(text + length - strlen(end), end) == 0;
}

void listener_drop_echo(Listener *listener, const char *sent) {
    for (size_t i = listener->count; i-- > 0;) {
        if (ends_with(sent, listener->overs[i].text)) {
            listener->overs[i] = listener->overs[--listener->count];
        }
    }
}

const Over *listener_longest(const Listener *listener) {
    const Over *longest = NULL;
    for (const Over *each = listener->overs; each < listener->overs + listener->count; each++) {
        longest = !longest || strlen(each->text) > strlen(longest->text) ? each : longest;
    }
    return longest;
}

bool listener_has_words(const Listener *listener) {
    const Over *longest = listener_longest(listener);
    return longest && strlen(longest->text) >= LEAST_WORDS_BYTES;
}

bool over_hands_over(const Over *over) {
    static const char *const ENDS[] = {" K", " KN", "<KN>", " BK", "<BK>", "<SK>", NULL};
    const char *const *end = ENDS;
    while (*end && !ends_with(over->text, *end)) {
        end++;
    }
    return *end != NULL;
}

bool listener_is_quiet(const Listener *listener, double now_s) {
    for (const Over *each = listener->overs; each < listener->overs + listener->count; each++) {
        double letter_s = LETTER_DITS * SENDING_DIT_S_AT_1_WPM / fmax(each->wpm, SENDING_MIN_WPM);
        double pause_s = over_hands_over(each) ? HANDED_OVER_S : TRAILED_OFF_S;
        if (now_s - each->heard_s < pause_s + letter_s) {
            return false;
        }
    }
    return true;
}
