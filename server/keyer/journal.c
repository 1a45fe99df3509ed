#include "server/keyer/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "proto/utc.h"
#include "server/outputs/state_folder.h"
#include "server/system/clock.h"

struct Journal {
    LogFunction *log;
    int file;      // -1 if there is none
    json_t *entry; // of the open transmission, or NULL
    char text[JOURNAL_MAX_TEXT_BYTES];
    int marks;
    double first_down_s;
    double last_edge_s;
    bool key_down;
};

static int open_file(const char *path, Problem *problem) {
    char usual[PATH_MAX];
    if (!path && !state_folder_path("transmissions.log", usual, problem)) {
        return -1;
    }
    path = path ? path : usual;
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_CLOEXEC, 0644);
    if (file < 0) {
        problem_set(problem, "cannot write %s: %s; name another file with --keyer-log", path,
                    strerror(errno));
    }
    return file;
}

Journal *journal_create(const char *path, LogFunction *log, Problem *problem) {
    bool off = path && strcmp(path, "off") == 0;
    int file = off ? -1 : open_file(path, problem);
    if (file < 0 && !off) {
        if (path) {
            return NULL;
        }
        log("%s; transmissions are logged only here", problem->text);
    }
    Journal *journal = allocate(1, sizeof *journal);
    journal->log = log;
    journal->file = file;
    return journal;
}

void journal_destroy(Journal *journal) {
    if (journal->file >= 0) {
        (void)close(journal->file);
    }
    json_decref(journal->entry);
    free(journal);
}

// Takes over the reference to `details`.
static void write_entry(const Journal *journal, const char *event, json_t *details) {
    json_t *entry =
        json_pack("{so ss}", "utc", utc_json(llround(clock_utc_s() * 1e3)), "event", event);
    (void)json_object_update(entry, journal->entry);
    (void)json_object_update_new(entry, details);
    char *line = journal->file >= 0 ? json_dumps(entry, JSON_DUMP_FLAGS) : NULL;
    if (line) {
        const struct iovec parts[] = {{line, strlen(line)}, {"\n", 1}};
        errno = ENOSPC; // the cause of a short write
        if (writev(journal->file, parts, COUNT_OF(parts)) != (ssize_t)parts[0].iov_len + 1) {
            journal->log("cannot write the log of transmissions: %s", strerror(errno));
        }
    }
    free(line);
    json_decref(entry);
}

void journal_begin(Journal *journal, const char *holder, const char *address, const char *way) {
    if (journal->entry) {
        return;
    }
    *journal = (Journal){.log = journal->log, .file = journal->file};
    journal->entry = json_pack("{so so* ss}", "holder", json_text(holder), "address",
                               json_optional_text(address), "way", way);
    write_entry(journal, "start", json_object());
}

void journal_note_text(Journal *journal, const char *text) {
    size_t used = strlen(journal->text);
    size_t length = strlen(text);
    if (used + length < sizeof journal->text) {
        memcpy(journal->text + used, text, length + 1);
    }
}

void journal_note_key(Journal *journal, bool down, double at_s) {
    if (down && journal->marks++ == 0) {
        journal->first_down_s = at_s;
    }
    journal->key_down = down;
    journal->last_edge_s = at_s;
}

void journal_end(Journal *journal, const char *outcome) {
    if (!journal->entry) {
        return;
    }
    double end_s = journal->key_down ? clock_monotonic_s() : journal->last_edge_s;
    double seconds = journal->marks > 0 ? end_s - journal->first_down_s : 0;
    write_entry(journal, "end",
                json_pack("{sf si so* ss}", "duration_s", json_round(seconds, 100), "marks",
                          journal->marks, "text", json_optional_text(journal->text), "outcome",
                          outcome));
    journal->log("%s sent for %.1f s (%s): %s", json_get_text(journal->entry, "holder"), seconds,
                 outcome, journal->text[0] ? journal->text : json_get_text(journal->entry, "way"));
    json_decref(journal->entry);
    journal->entry = NULL;
}
