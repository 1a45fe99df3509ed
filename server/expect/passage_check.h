// Looks for each RULE_TEXT passage in the copy, keeping only the end of each channel's text.
#pragma once

#include "server/expect/rules.h"

typedef struct PassageCheck PassageCheck;

// The rules must outlive the check.
PassageCheck *passage_check_create(const Rules *rules);
void passage_check_destroy(PassageCheck *check);

// Takes text and closed events.
void passage_check_add(PassageCheck *check, const Event *event);

// Searches what is still open, writes what differs, and returns how many rules failed.
size_t passage_check_report(PassageCheck *check, FILE *out);
