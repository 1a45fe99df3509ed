// What a recording says of itself, in its header or in its name.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    FACTS_NAME_BYTES = 256
};

typedef struct {
    double value;       // 0 if not stated
    const char *origin; // such as "the auxi chunk"; NULL if not worth telling
} Fact;

typedef enum {
    CHANNELS_UNSTATED,
    CHANNELS_IQ,
    CHANNELS_AUDIO,
} ChannelUse;

typedef struct {
    Fact center_hz;
    Fact rate_hz;
    Fact start_s; // since 1970
    ChannelUse use;
    bool q_first;
    bool simulated;
    bool unfinished;                  // the header's length is wrong
    char next_name[FACTS_NAME_BYTES]; // of the file that continues this one, without folders
} Facts;

// These keep what is already known, and pass over a value that cannot be true.
void facts_offer_center(Facts *facts, double center_hz, const char *origin);
void facts_offer_start(Facts *facts, double start_s, const char *origin);

// Such as "centre and start from the auxi chunk"; empty if there is nothing to tell.
void facts_describe_origins(const Facts *facts, char *text, size_t size);
