// How likely a call is before anything is heard. The lists raise it, and never make it zero.
#pragma once

#include "decoder/spotter/call_table.h"
#include "decoder/spotter/spotter.h"

typedef struct {
    const CallList *known;
    const CallList *watched;
    const Countries *countries;
    CallTable stems;    // how many known calls start with each prefix and figure, such as DL1
    double listed;      // the chance of any one known call
    double list_weight; // 0 to 1: how far the known calls speak for all calls
} CallPrior;

void call_prior_init(CallPrior *prior, const SpotterSettings *settings);
void call_prior_release(CallPrior *prior);

// The chance that a station on this frequency has this call; 0 if it lacks the shape of one.
double call_prior_of(const CallPrior *prior, const char *call, double freq_hz);

// No call is likelier than this, so a search can skip the look-up for a poor match.
double call_prior_most(const CallPrior *prior, double freq_hz);

// Whether the call, or the home call within it, is known or watched.
bool call_prior_is_listed(const CallPrior *prior, const char *call);
