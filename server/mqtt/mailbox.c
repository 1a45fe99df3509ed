#include "server/mqtt/mailbox.h"

#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

Mail *mail_create(const char *text, size_t length) {
    Mail *mail = allocate(1, sizeof *mail + length + 1);
    mail->length = length;
    memcpy(mail->text, text, length);
    return mail;
}

void mailbox_init(Mailbox *box) {
    pthread_mutex_init(&box->lock, NULL);
    STAILQ_INIT(&box->mail);
}

void mailbox_release(Mailbox *box) {
    for (Mail *mail = mailbox_take(box); mail; mail = mailbox_take(box)) {
        free(mail);
    }
    pthread_mutex_destroy(&box->lock);
}

bool mailbox_put(Mailbox *box, Mail *mail, size_t most_count, size_t most_bytes) {
    pthread_mutex_lock(&box->lock);
    bool fits = box->count < most_count && box->bytes < most_bytes;
    if (fits) {
        STAILQ_INSERT_TAIL(&box->mail, mail, in_box);
        box->count++;
        box->bytes += mail->length;
    } else {
        free(mail);
    }
    pthread_mutex_unlock(&box->lock);
    return fits;
}

Mail *mailbox_take(Mailbox *box) {
    pthread_mutex_lock(&box->lock);
    Mail *mail = STAILQ_FIRST(&box->mail);
    if (mail) {
        STAILQ_REMOVE_HEAD(&box->mail, in_box);
        box->count--;
        box->bytes -= mail->length;
    }
    pthread_mutex_unlock(&box->lock);
    return mail;
}
