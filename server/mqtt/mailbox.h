// Carries MQTT messages between the loop and the broker's thread.
#pragma once

#include <pthread.h>
#include <sys/queue.h>

#include "proto/event_json.h"

enum {
    MAIL_LEAF_BYTES = 16
};

// Release it with free().
typedef struct Mail {
    char node[NODE_NAME_BYTES];
    char leaf[MAIL_LEAF_BYTES]; // empty for news of the link; the text is then why it failed
    unsigned link;              // counts the connections from 1; 0: none is up
    bool retained;
    bool expendable;
    uint64_t spot_id;
    STAILQ_ENTRY(Mail) in_box;
    size_t length;
    char text[]; // with a NUL after it
} Mail;

typedef struct {
    pthread_mutex_t lock;
    size_t count;
    size_t bytes;
    STAILQ_HEAD(, Mail) mail;
} Mailbox;

Mail *mail_create(const char *text, size_t length);

void mailbox_init(Mailbox *box);
void mailbox_release(Mailbox *box);

// Takes over the mail. False, and the mail is dropped, if the box has reached either limit.
bool mailbox_put(Mailbox *box, Mail *mail, size_t most_count, size_t most_bytes);

// The oldest, or NULL.
Mail *mailbox_take(Mailbox *box);
