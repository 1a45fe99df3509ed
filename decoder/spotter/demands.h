// How much evidence a spot needs.
#pragma once

#include "decoder/spotter/spot_log.h"

// By the validation level and the lists.
bool demands_met(const SpotterSettings *settings, const CallPrior *prior, const Verdict *verdict,
                 const Role *role);

// Given the spots already made near it: a repeat is no news, and a rival needs more.
bool demands_met_beside(const SpotLog *log, const Verdict *verdict, const Role *role);
