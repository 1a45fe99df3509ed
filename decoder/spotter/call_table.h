// A hash table from calls or prefixes to numbers, for the lists that are read at start-up.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "decoder/spotter/call_list.h"

typedef struct {
    char text[CALL_MAX_LENGTH + 1]; // zero-filled, so that two compare as blocks of memory
} CallText;

// All zero is an empty table.
typedef struct {
    CallText *keys;   // empty where the slot is free
    uint8_t *tags;    // some of each key's hash, or 0 if free: a miss seldom reads a key
    uint32_t *values; // one for each key
    size_t capacity;  // slots: a power of two
    size_t count;     // slots in use
} CallTable;

// Copies in upper case. False unless it is 1 to CALL_MAX_LENGTH letters, figures and slashes.
bool call_text_set(CallText *call, const char *text, size_t length);
uint64_t call_text_hash(const CallText *call);

void call_table_put(CallTable *table, const CallText *key, uint32_t value);
// 0 if the key is not there.
uint32_t call_table_get(const CallTable *table, const char *key, size_t length);
void call_table_clear(CallTable *table);

// Windows editors start a list with one.
const char *skip_byte_order_mark(const char *text);
