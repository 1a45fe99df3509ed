#include "server/hub/directory.h"

#include <stdio.h>
#include <string.h>

ReceiverStatus *directory_find(Directory *directory, const char *node, const char *name) {
    for (int i = 0; i < directory->receiver_count; i++) {
        ReceiverStatus *each = &directory->receivers[i];
        if ((!node[0] || !strcmp(each->node, node)) && (!name[0] || !strcmp(each->name, name))) {
            return each;
        }
    }
    return NULL;
}

ReceiverStatus *directory_put(Directory *directory, const ReceiverStatus *status) {
    ReceiverStatus *entry = directory_find(directory, status->node, status->name);
    if (!entry && directory->receiver_count < DIRECTORY_MAX_RECEIVERS) {
        entry = &directory->receivers[directory->receiver_count++];
    }
    if (entry) {
        *entry = *status;
    }
    return entry;
}

NodeEntry *directory_node(Directory *directory, const char *name) {
    for (int i = 0; i < directory->node_count; i++) {
        if (strcmp(directory->nodes[i].name, name) == 0) {
            return &directory->nodes[i];
        }
    }
    if (directory->node_count == DIRECTORY_MAX_NODES) {
        return NULL;
    }
    NodeEntry *node = &directory->nodes[directory->node_count++];
    (void)snprintf(node->name, sizeof node->name, "%s", name);
    return node;
}

void directory_lose(Directory *directory, NodeEntry *node) {
    node->online = false;
    for (int i = 0; i < directory->receiver_count; i++) {
        ReceiverStatus *each = &directory->receivers[i];
        each->offline |= each->remote && strcmp(each->node, node->name) == 0;
    }
}

bool directory_has_simulated(const Directory *directory) {
    for (int i = 0; i < directory->receiver_count; i++) {
        if (directory->receivers[i].simulated) {
            return true;
        }
    }
    return false;
}
