#include "server/hub/transcripts.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "proto/utc.h"

enum {
    BUCKETS = 2048
};

struct Transcripts {
    int count;
    TAILQ_HEAD(TranscriptQueue, Transcript) by_age; // most recent first
    LIST_HEAD(, Transcript) buckets[BUCKETS];
};

Transcripts *transcripts_create(void) {
    Transcripts *transcripts = allocate(1, sizeof *transcripts);
    TAILQ_INIT(&transcripts->by_age);
    return transcripts;
}

void transcripts_destroy(Transcripts *transcripts) {
    Transcript *next = NULL;
    for (Transcript *each = TAILQ_FIRST(&transcripts->by_age); each; each = next) {
        next = TAILQ_NEXT(each, by_age);
        free(each->text);
        free(each);
    }
    free(transcripts);
}

static Transcript *find(const Transcripts *transcripts, const ReceiverStatus *receiver,
                        uint32_t channel) {
    Transcript *each = LIST_FIRST(&transcripts->buckets[channel % BUCKETS]);
    while (each && (each->receiver != receiver || each->channel != channel)) {
        each = LIST_NEXT(each, in_bucket);
    }
    return each;
}

const Transcript *transcripts_find(const Transcripts *transcripts, const ReceiverStatus *receiver,
                                   uint32_t channel) {
    return find(transcripts, receiver, channel);
}

// An empty transcript, in place of `old` if that is not NULL.
static Transcript *start(Transcripts *transcripts, Transcript *old, const ReceiverStatus *receiver,
                         uint32_t channel) {
    if (!old && transcripts->count == TRANSCRIPTS_MAX_CHANNELS) {
        old = TAILQ_LAST(&transcripts->by_age, TranscriptQueue);
    }
    if (old) {
        LIST_REMOVE(old, in_bucket);
        TAILQ_REMOVE(&transcripts->by_age, old, by_age);
        free(old->text);
    }
    transcripts->count += !old;
    Transcript *transcript = old ? old : allocate(1, sizeof *transcript);
    *transcript =
        (Transcript){.receiver = receiver, .channel = channel, .text = allocate(1, sizeof(char))};
    LIST_INSERT_HEAD(&transcripts->buckets[channel % BUCKETS], transcript, in_bucket);
    TAILQ_INSERT_HEAD(&transcripts->by_age, transcript, by_age);
    return transcript;
}

// Starts at a word if there is one, and never inside a UTF-8 character.
static const char *tail_of(const Transcript *transcript, size_t most_bytes) {
    if (transcript->length <= most_bytes) {
        return transcript->text;
    }
    const char *tail = transcript->text + transcript->length - most_bytes;
    const char *space = memchr(tail, ' ', most_bytes / 4);
    while ((*tail & 0xC0) == 0x80) {
        tail++;
    }
    return space ? space + 1 : tail;
}

static void append(Transcript *transcript, const char *text) {
    size_t added = strlen(text);
    if (transcript->length + added > TRANSCRIPT_MAX_BYTES) {
        const char *tail = tail_of(transcript, TRANSCRIPT_MAX_BYTES * 3 / 4);
        transcript->length -= (size_t)(tail - transcript->text);
        memmove(transcript->text, tail, transcript->length);
    }
    transcript->text = reallocate(transcript->text, transcript->length + added + 1, 1);
    memcpy(transcript->text + transcript->length, text, added + 1);
    transcript->length += added;
}

static void name(Transcript *transcript, const EventSpot *spot) {
    bool is_owner = strcmp(spot->kind, "de") != 0;
    if (is_owner || !transcript->call_is_owner) {
        memcpy(transcript->call, spot->call, sizeof transcript->call);
        transcript->call_is_owner = is_owner;
    }
}

void transcripts_execute(Transcripts *transcripts, const ReceiverStatus *receiver,
                         const Event *event, int64_t utc_ms) {
    Transcript *transcript = find(transcripts, receiver, event->channel);
    // Text after `closed` comes from a receiver that has restarted, and numbers its channels anew.
    if (event->type == EVENT_TEXT && (!transcript || transcript->closed)) {
        transcript = start(transcripts, transcript, receiver, event->channel);
    }
    if (!transcript || event->type == EVENT_DRAFT) {
        return;
    }
    TAILQ_REMOVE(&transcripts->by_age, transcript, by_age);
    TAILQ_INSERT_HEAD(&transcripts->by_age, transcript, by_age);
    transcript->utc_ms = utc_ms;
    if (event->type == EVENT_TEXT) {
        transcript->freq_hz = event->freq_hz;
        transcript->wpm = event->wpm;
        transcript->snr_db = event->snr_db;
        append(transcript, event->text);
    } else if (event->type == EVENT_SPOT) {
        name(transcript, &event->spot);
    } else {
        transcript->closed = true;
    }
}

void transcripts_close(Transcripts *transcripts, const ReceiverStatus *receiver) {
    for (Transcript *each = TAILQ_FIRST(&transcripts->by_age); each;
         each = TAILQ_NEXT(each, by_age)) {
        each->closed |= each->receiver == receiver;
    }
}

json_t *transcript_json(const Transcript *transcript, size_t most_bytes) {
    // clang-format off
    return json_pack("{ss so sI sf sf sf so sb so* so}",
        "node", transcript->receiver->node,
        "receiver", json_text(transcript->receiver->name),
        "channel", (json_int_t)transcript->channel,
        "freq_hz", json_round(transcript->freq_hz, 10),
        "wpm", json_round(transcript->wpm, 10),
        "snr_db", json_round(transcript->snr_db, 10),
        "utc", utc_json(transcript->utc_ms),
        "closed", transcript->closed,
        "call", json_optional_text(transcript->call),
        "text", json_text(tail_of(transcript, most_bytes)));
    // clang-format on
}

json_t *transcripts_json(const Transcripts *transcripts, bool closed_too) {
    json_t *list = json_array();
    for (const Transcript *each = TAILQ_FIRST(&transcripts->by_age); each;
         each = TAILQ_NEXT(each, by_age)) {
        if (closed_too || !each->closed) {
            (void)json_array_append_new(list, transcript_json(each, TRANSCRIPT_TAIL_BYTES));
        }
    }
    return list;
}
