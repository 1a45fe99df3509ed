// Letters in, callsign spots out. One spotter serves every channel of a receiver.
#pragma once

#include <stdint.h>

#include "decoder/letter.h"

typedef struct CallList CallList;
typedef struct Countries Countries;

typedef enum {
    VALIDATION_NORMAL,
    VALIDATION_MINIMAL,
    VALIDATION_AGGRESSIVE,
    VALIDATION_PARANOID,
} Validation;

// All zero is a working default. The lists may be NULL, and must outlive the spotter.
typedef struct {
    const CallList *known;      // MASTER.SCP: a prior, never a filter
    const Countries *countries; // cty.dat
    const CallList *watched;    // spotted on less evidence
    const CallList *blocked;    // never spotted
    Validation validation;      // how much evidence a spot needs
} SpotterSettings;

typedef enum {
    SPOT_CQ,
    SPOT_BEACON,
    SPOT_DE,
} SpotKind;

typedef struct {
    uint32_t channel;      // where it was heard
    const char *call;      // valid during the callback
    SpotKind kind;         // what the station is doing
    double freq_hz;        // its carrier
    float wpm;             // its speed
    float snr_db;          // mean key-down power over the noise in 500 Hz
    float confidence;      // 0 to 1: that the call is right
    const char *country;   // NULL if unknown
    const char *continent; // two letters; NULL if unknown
    int cq_zone;           // 0 if unknown
    int itu_zone;          // 0 if unknown
    bool watched;          // the call is on the watch list
} Spot;

typedef void SpotHandler(const Spot *spot, void *context);

typedef struct Spotter Spotter;
typedef struct SpotterChannel SpotterChannel;

Spotter *spotter_create(const SpotterSettings *settings, SpotHandler *handler, void *context);
void spotter_destroy(Spotter *spotter);

SpotterChannel *spotter_open(Spotter *spotter, uint32_t channel);
void spotter_add(SpotterChannel *channel, const Letter *letter);

// Every letter that starts before `quiet_until_s` has been added. Called several times a second.
void spotter_advance(SpotterChannel *channel, double quiet_until_s);

// Weighs what is still open, then frees the channel.
void spotter_close(SpotterChannel *channel);
