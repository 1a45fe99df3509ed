// Holds spots against the rules about calls.
#pragma once

#include "server/expect/rules.h"

typedef struct SpotCheck SpotCheck;

// The rules must outlive the check.
SpotCheck *spot_check_create(const Rules *rules);
void spot_check_destroy(SpotCheck *check);

void spot_check_add(SpotCheck *check, const Event *spot);

// Writes what differs and the totals, and returns how many rules failed.
size_t spot_check_report(const SpotCheck *check, FILE *out);
