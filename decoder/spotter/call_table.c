#include "decoder/spotter/call_table.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    FIRST_CAPACITY = 64
};

bool call_text_set(CallText *call, const char *text, size_t length) {
    *call = (CallText){0};
    if (length == 0 || length > CALL_MAX_LENGTH) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        int c = text[i] >= 'a' && text[i] <= 'z' ? text[i] - 'a' + 'A' : text[i];
        if (!(c >= 'A' && c <= 'Z') && !(c >= '0' && c <= '9') && c != '/') {
            return false;
        }
        call->text[i] = (char)c;
    }
    return true;
}

uint64_t call_text_hash(const CallText *call) {
    static const uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15U;
    uint64_t halves[2];
    memcpy(halves, call->text, sizeof(halves));
    uint64_t mixed = halves[0] * GOLDEN_RATIO;
    return ((mixed ^ mixed >> 32U) + halves[1]) * GOLDEN_RATIO >> 32U;
}

// The slot takes the hash's low bits, so the tag takes its high ones.
static uint8_t tag_of(uint64_t hash) {
    return (uint8_t)(hash >> 24U | 1U);
}

static size_t slot_of(const CallTable *table, const CallText *key) {
    uint64_t hash = call_text_hash(key);
    size_t slot = hash & (table->capacity - 1);
    while (table->tags[slot] && (table->tags[slot] != tag_of(hash) ||
                                 memcmp(&table->keys[slot], key, sizeof(*key)) != 0)) {
        slot = (slot + 1) & (table->capacity - 1);
    }
    return slot;
}

static void store(CallTable *table, const CallText *key, uint32_t value) {
    size_t slot = slot_of(table, key);
    table->count += table->tags[slot] == 0;
    table->tags[slot] = tag_of(call_text_hash(key));
    table->keys[slot] = *key;
    table->values[slot] = value;
}

static void grow(CallTable *table) {
    CallTable old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : FIRST_CAPACITY;
    table->keys = allocate(table->capacity, sizeof(CallText));
    table->tags = allocate(table->capacity, sizeof(uint8_t));
    table->values = allocate(table->capacity, sizeof(uint32_t));
    table->count = 0;
    for (size_t slot = 0; slot < old.capacity; slot++) {
        if (old.keys[slot].text[0]) {
            store(table, &old.keys[slot], old.values[slot]);
        }
    }
    call_table_clear(&old);
}

void call_table_put(CallTable *table, const CallText *key, uint32_t value) {
    if (2 * table->count >= table->capacity) {
        grow(table);
    }
    store(table, key, value);
}

uint32_t call_table_get(const CallTable *table, const char *key, size_t length) {
    if (table->count == 0 || length > CALL_MAX_LENGTH) {
        return 0;
    }
    CallText padded = {0};
    memcpy(padded.text, key, length);
    size_t slot = slot_of(table, &padded);
    return table->tags[slot] ? table->values[slot] : 0;
}

void call_table_clear(CallTable *table) {
    free(table->keys);
    free(table->tags);
    free(table->values);
    *table = (CallTable){0};
}

const char *skip_byte_order_mark(const char *text) {
    static const char MARK[] = "\xEF\xBB\xBF";
    return strncmp(text, MARK, strlen(MARK)) == 0 ? text + strlen(MARK) : text;
}
