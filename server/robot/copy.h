// Picks the calls, the details and the requests out of one over's decoded text.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "server/robot/contact.h"

enum {
    COPY_MAX_CALLS = 8,
    COPY_MAX_WORDS = 256, // later ones are passed over
};

typedef struct {
    char call[DETAIL_BYTES];
    int times;
} HeardCall;

// Start it zeroed.
typedef struct {
    size_t count;
    HeardCall calls[COPY_MAX_CALLS];
} CallTally;

// When it is full, a new call is dropped.
void tally_add(CallTally *tally, const char *call, int times);

// The call heard most often, and the later of equals. NULL if there is none.
const HeardCall *tally_best(const CallTally *tally);

typedef struct {
    CallTally senders;            // calls that may be the sender's
    char addressee[DETAIL_BYTES]; // the call before DE
    Details details;              // but for the call; one whose repeats disagree is left out
    char repeated[DETAIL_BYTES];  // an answer with no keyword, such as JOHN JOHN
    unsigned asks;                // a bit for each Detail
    bool asks_again;              // without saying for what
    bool calls_cq;
    bool asks_qrl; // or claims the frequency
    bool asks_qrz;
    bool confirms; // R or CFM
    bool closes;   // 73 or <SK>
} Copy;

Copy copy_read(const char *text, const char *own_call);

// Whether the over is for a station whose call is nothing like this one.
bool copy_is_for_another(const Copy *copy, const char *own_call);
