// Events read back from JSON that another machine or an older run wrote. Nothing in it is trusted.
#pragma once

#include "proto/event_json.h"

// Ids stay exact in JavaScript's numbers.
#define MAX_SPOT_ID 9007199254740991

// False unless it is a whole event of a server, with every value in range.
bool event_parse(const json_t *object, Event *event, EventStamp *stamp);

// A member that is a spot's id; 0 if it is absent or out of range.
uint64_t json_get_id(const json_t *object, const char *key);

// Letters, digits and "-_." only, so that it is safe in a topic.
bool is_node_name(const char *text);

// Capitals, digits and "/-" only.
bool is_call_text(const char *text);
