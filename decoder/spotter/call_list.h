// A set of callsigns: MASTER.SCP, a watch list or a block list.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/problem.h"

enum {
    CALL_MAX_LENGTH = 15,
    CALL_LIST_MAX_CALLS = 1000000,
};

typedef struct CallList CallList;

// Calls in either case, parted by white space or commas; `#` starts a comment. NULL on failure.
CallList *call_list_parse(const char *text, Problem *problem);
void call_list_destroy(CallList *list);

// A NULL list is empty.
size_t call_list_count(const CallList *list);
bool call_list_has(const CallList *list, const char *call);

// The same, but K1ABC in the list stands for K1ABC/P and EA8/K1ABC too.
bool call_list_covers(const CallList *list, const char *call);

// Steps through the calls in no set order: start with `*cursor` at 0. NULL after the last.
const char *call_list_next(const CallList *list, size_t *cursor);
