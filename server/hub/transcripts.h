// The text of each channel, kept for a while after it has closed.
#pragma once

#include <sys/queue.h>

#include "proto/status_json.h"

enum {
    TRANSCRIPTS_MAX_CHANNELS = 4096, // past it, the one that has been silent longest is forgotten
    TRANSCRIPT_MAX_BYTES = 8192,     // past it, the oldest quarter is cut
    TRANSCRIPT_TAIL_BYTES = 120,     // in lists of channels
};

typedef struct Transcript {
    const ReceiverStatus *receiver;
    uint32_t channel;
    double freq_hz;
    float wpm;
    float snr_db;
    int64_t utc_ms; // of its last event
    bool closed;
    char call[EVENT_CALL_BYTES]; // of its owner if that is known, or else the last one spotted
    bool call_is_owner;
    char *text;
    size_t length;
    LIST_ENTRY(Transcript) in_bucket;
    TAILQ_ENTRY(Transcript) by_age;
} Transcript;

typedef struct Transcripts Transcripts;

Transcripts *transcripts_create(void);
void transcripts_destroy(Transcripts *transcripts);

// The receiver must outlive the transcripts.
void transcripts_execute(Transcripts *transcripts, const ReceiverStatus *receiver,
                         const Event *event, int64_t utc_ms);

// For a receiver whose own `closed` events will not come.
void transcripts_close(Transcripts *transcripts, const ReceiverStatus *receiver);

// NULL if it is not kept. It holds until the next event.
const Transcript *transcripts_find(const Transcripts *transcripts, const ReceiverStatus *receiver,
                                   uint32_t channel);

// With no more than the last `most_bytes` of its text.
json_t *transcript_json(const Transcript *transcript, size_t most_bytes);

// The tail of each, most recent first.
json_t *transcripts_json(const Transcripts *transcripts, bool closed_too);
