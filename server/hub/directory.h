// The receivers that a server knows, its own first, and the other nodes that it has heard from.
#pragma once

#include "proto/status_json.h"

enum {
    DIRECTORY_MAX_RECEIVERS = 256,
    DIRECTORY_MAX_NODES = 64,
};

typedef struct {
    char name[NODE_NAME_BYTES];
    bool listed; // it has been heard of in this run, and not only in the history
    bool online;
    uint64_t last_id; // all of its spots up to this id of its own have been taken
} NodeEntry;

// Entries are never removed, so pointers to them hold.
typedef struct {
    int receiver_count;
    ReceiverStatus receivers[DIRECTORY_MAX_RECEIVERS];
    int node_count;
    NodeEntry nodes[DIRECTORY_MAX_NODES];
} Directory;

// An empty node or name matches any. NULL if there is no such receiver.
ReceiverStatus *directory_find(Directory *directory, const char *node, const char *name);

// Adds or replaces the receiver. NULL if the table is full.
ReceiverStatus *directory_put(Directory *directory, const ReceiverStatus *status);

// Finds or adds the node. NULL if the table is full.
NodeEntry *directory_node(Directory *directory, const char *name);

// Marks the node and its receivers as out of reach.
void directory_lose(Directory *directory, NodeEntry *node);

bool directory_has_simulated(const Directory *directory);
