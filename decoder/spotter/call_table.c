#include "decoder/spotter/call_table.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

enum {
    FIRST_CAPACITY = 32,
    GROUP = sizeof(uint64_t), // slots, filled in order, whose tags are compared at once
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

static uint64_t hash_of(const char *text, size_t length) {
    static const uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15U;
    uint64_t packed = 0;
    for (size_t i = 0; i < length; i++) {
        packed = packed * 67 + (uint8_t)text[i];
    }
    packed *= GOLDEN_RATIO;
    return (packed ^ packed >> 32U) * GOLDEN_RATIO >> 32U;
}

uint64_t call_text_hash(const CallText *call) {
    return hash_of(call->text, strlen(call->text));
}

// The slot takes the hash's low bits, so the tag takes its high ones.
static uint8_t tag_of(uint64_t hash) {
    return (uint8_t)(hash >> 24U | 1U);
}

static bool group_has_tag(const uint8_t *tags, uint8_t tag) {
    static const uint64_t ONES = 0x0101010101010101U;
    uint64_t differences;
    memcpy(&differences, tags, sizeof differences);
    differences ^= tag * ONES;
    return (differences - ONES) & ~differences & ONES << 7U;
}

static size_t first_group(const CallTable *table, uint64_t hash) {
    return hash * GROUP & (table->capacity - 1);
}

// The key's slot, or the free one where it belongs.
static size_t slot_of(const CallTable *table, const CallText *key, uint64_t hash) {
    size_t slot = first_group(table, hash);
    while (table->tags[slot] && (table->tags[slot] != tag_of(hash) ||
                                 memcmp(&table->keys[slot], key, sizeof(*key)) != 0)) {
        slot = (slot + 1) & (table->capacity - 1);
    }
    return slot;
}

static void store(CallTable *table, const CallText *key, uint32_t value) {
    uint64_t hash = call_text_hash(key);
    size_t slot = slot_of(table, key, hash);
    table->count += table->tags[slot] == 0;
    table->tags[slot] = tag_of(hash);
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
    if (4 * table->count >= 3 * table->capacity) {
        grow(table);
    }
    store(table, key, value);
}

uint32_t call_table_get(const CallTable *table, const char *key, size_t length) {
    if (table->count == 0 || length > CALL_MAX_LENGTH) {
        return 0;
    }
    uint64_t hash = hash_of(key, length);
    // Nearly all look-ups miss, and this says so with no branch that is hard to predict.
    const uint8_t *tags = table->tags + first_group(table, hash);
    if (!tags[GROUP - 1] && !group_has_tag(tags, tag_of(hash))) {
        return 0;
    }
    CallText padded = {0};
    memcpy(padded.text, key, length);
    size_t slot = slot_of(table, &padded, hash);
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
