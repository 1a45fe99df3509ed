// Holds all final text against the RULE_COPY lines, and counts what lies away from every rule.
#pragma once

#include "server/expect/rules.h"

typedef struct CopyCheck CopyCheck;

// The rules must outlive the check.
CopyCheck *copy_check_create(const Rules *rules);
void copy_check_destroy(CopyCheck *check);

void copy_check_add(CopyCheck *check, const Event *text);

// Writes what differs and the totals, and returns how many rules failed.
size_t copy_check_report(const CopyCheck *check, FILE *out);
