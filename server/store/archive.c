#include "server/store/archive.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/memory.h"
#include "server/store/search.h"
#include "server/system/clock.h"

enum {
    RETRY_MS = 1000,
    RECOUNT_MS = 3600000,
    PRUNE_BATCH = 2000,           // larger batches hold up new spots for longer
    FORGET_BATCH = 1000,          // rows given up at once when memory is full
    STEPS_BETWEEN_PAUSES = 20000, // of SQLite's virtual machine
    MS_PER_DAY = 86400000,
};

struct Archive {
    StoreSettings settings;
    sqlite3 *writer; // NULL while the file is not open
    sqlite3 *reader;
    bool reader_has_file;
    bool damaged;      // the file is left alone from then on
    int failure;       // the code that status.problem explains
    uint64_t retry_ms; // monotonic, like the next
    uint64_t recount_ms;
    int64_t saved_count;  // -1 until counted; too high by the spots that were replaced
    uint64_t given_up_id; // the highest of the rows that memory had no room for
    StoreStatus status;
    size_t mirrored_count; // of the unsaved rows, how many the reader has
    bool mirror_stale;     // the reader has rows that are no longer here
    size_t unsaved_count;
    SpotRow *unsaved[STORE_MAX_UNSAVED];
};

static uint64_t higher(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static const char *explain(int code) {
    switch (code) {
    case DATABASE_NEWER:
        return "a newer Brass wrote it; upgrade, or choose another file with --db";
    case DATABASE_FOREIGN:
        return "it is another program's database; choose another file with --db";
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
    case SQLITE_ERROR:
        return "it is damaged, or no database; move it away and restart, or choose another with "
               "--db";
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return "another program has locked it; close that program";
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return "the disk is full or failing; free some space";
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
        return "it cannot be written; check its folder and permissions, or choose another with "
               "--db";
    default:
        return sqlite3_errstr(code);
    }
}

static void note_failure(Archive *archive, int code) {
    archive->retry_ms = clock_monotonic_ms() + RETRY_MS;
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) {
        archive->damaged = true;
        (void)sqlite3_close(archive->writer);
        archive->writer = NULL;
    }
    if (code != archive->failure) {
        archive->failure = code;
        // Clients see the status, so it leaves out the path.
        problem_set(&archive->status.problem, "%s", explain(code));
        archive->settings.log(
            "cannot save spots to %s: %s. The file is kept, skimming goes on, and "
            "the last %d spots wait in memory",
            archive->settings.path, explain(code), STORE_MAX_UNSAVED);
    }
}

static void note_success(Archive *archive) {
    if (archive->failure) {
        archive->failure = SQLITE_OK;
        archive->status.problem.text[0] = '\0';
        archive->settings.log("spots are saved to %s again", archive->settings.path);
    }
}

static void forget_oldest(Archive *archive, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(archive->unsaved[i]);
    }
    archive->unsaved_count -= count;
    memmove(archive->unsaved, archive->unsaved + count, archive->unsaved_count * sizeof(SpotRow *));
    archive->mirror_stale |= archive->mirrored_count > 0;
    archive->mirrored_count = 0;
}

Archive *archive_create(const StoreSettings *settings) {
    Archive *archive = allocate(1, sizeof *archive);
    archive->settings = *settings;
    archive->saved_count = -1;
    archive_save(archive, false);
    return archive;
}

void archive_destroy(Archive *archive) {
    if (archive->settings.path && archive->unsaved_count > 0) {
        archive->settings.log("%zu spots could not be saved to %s", archive->unsaved_count,
                              archive->settings.path);
    }
    forget_oldest(archive, archive->unsaved_count);
    (void)sqlite3_close(archive->reader);
    (void)sqlite3_close(archive->writer);
    free(archive);
}

void archive_add(Archive *archive, SpotRow *row) {
    if (archive->unsaved_count == STORE_MAX_UNSAVED) {
        for (size_t i = 0; i < FORGET_BATCH; i++) {
            archive->given_up_id = higher(archive->given_up_id, archive->unsaved[i]->id);
        }
        forget_oldest(archive, FORGET_BATCH);
        archive->status.lost_spots += archive->settings.path ? FORGET_BATCH : 0;
    }
    archive->unsaved[archive->unsaved_count++] = row;
}

void archive_save(Archive *archive, bool last) {
    if (!archive->settings.path || archive->damaged ||
        (archive->writer && !archive->unsaved_count) ||
        (!last && clock_monotonic_ms() < archive->retry_ms)) {
        return;
    }
    int code = archive->writer ? SQLITE_OK
                               : database_open_writer(archive->settings.path, &archive->writer);
    if (!code && archive->given_up_id) {
        code = database_note_forgotten(archive->writer, archive->given_up_id);
    }
    code = code ? code
                : database_put(archive->writer, "spots", archive->unsaved, archive->unsaved_count);
    if (code) {
        note_failure(archive, code);
        return;
    }
    archive->saved_count += archive->saved_count >= 0 ? (int64_t)archive->unsaved_count : 0;
    forget_oldest(archive, archive->unsaved_count);
    note_success(archive);
}

bool archive_prune(Archive *archive) {
    if (!archive->writer || archive->failure) {
        return false;
    }
    // The running count only says when to look: nothing is deleted on its word.
    if (archive->saved_count > archive->settings.max_spots ||
        clock_monotonic_ms() > archive->recount_ms) {
        archive->saved_count = -1;
        archive->recount_ms = clock_monotonic_ms() + RECOUNT_MS;
    }
    int days = archive->settings.retention_days;
    int64_t oldest_ms = days ? (int64_t)time(NULL) * 1000 - (int64_t)days * MS_PER_DAY : 0;
    int before = sqlite3_total_changes(archive->writer);
    // A failure here loses nothing, and the next save reports its cause.
    (void)database_prune(archive->writer, oldest_ms, archive->settings.max_spots, PRUNE_BATCH,
                         &archive->saved_count);
    return sqlite3_total_changes(archive->writer) - before >= PRUNE_BATCH;
}

// Gives the reader the file if that is open, and the rows that the file lacks.
static int prepare_reader(Archive *archive) {
    bool has_file = archive->writer != NULL;
    int code = SQLITE_OK;
    if (!archive->reader || archive->reader_has_file != has_file) {
        (void)sqlite3_close(archive->reader);
        archive->reader_has_file = has_file;
        archive->mirrored_count = 0;
        code = database_open_reader(has_file ? archive->settings.path : NULL, &archive->reader);
    }
    if (!code && archive->mirror_stale) {
        code = sqlite3_exec(archive->reader, "DELETE FROM unsaved", NULL, NULL, NULL);
        archive->mirror_stale = code != SQLITE_OK;
    }
    if (!code && archive->mirrored_count < archive->unsaved_count) {
        code = database_put(archive->reader, "unsaved", archive->unsaved + archive->mirrored_count,
                            archive->unsaved_count - archive->mirrored_count);
        archive->mirrored_count = code ? archive->mirrored_count : archive->unsaved_count;
    }
    return code;
}

json_t *archive_search(Archive *archive, const SpotQuery *query, int (*pause)(void *context),
                       void *context, Problem *problem) {
    json_t *found = json_array();
    int code = prepare_reader(archive);
    if (!code) {
        sqlite3_progress_handler(archive->reader, STEPS_BETWEEN_PAUSES, pause, context);
        code = search_spots(archive->reader, query, found);
        sqlite3_progress_handler(archive->reader, 0, NULL, NULL);
    }
    if (!code) {
        return found;
    }
    json_decref(found);
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) {
        note_failure(archive, code);
    }
    problem_set(problem, "the history cannot be searched: %s",
                code == SQLITE_INTERRUPT ? "it takes too long; give a call, or a shorter time"
                                         : explain(code));
    return NULL;
}

uint64_t archive_forgotten_id(const Archive *archive) {
    return higher(archive->given_up_id,
                  archive->writer ? database_forgotten_id(archive->writer) : 0);
}

bool archive_has_gap(Archive *archive, uint64_t after_id) {
    uint64_t forgotten_id = archive_forgotten_id(archive);
    if (after_id <= forgotten_id) {
        return after_id < forgotten_id;
    }
    // If the spot itself is unknown, it was in a history that is lost, and so may others be.
    const SpotQuery itself = {.after_id = after_id - 1, .before_id = after_id + 1};
    json_t *found = archive_search(archive, &itself, NULL, NULL, &(Problem){0});
    bool known = json_array_size(found) > 0;
    json_decref(found);
    return !known;
}

json_t *archive_nodes(Archive *archive) {
    json_t *found = json_object();
    if (prepare_reader(archive) == SQLITE_OK) {
        (void)search_nodes(archive->reader, found);
    }
    return found;
}

void archive_status(const Archive *archive, StoreStatus *status) {
    *status = archive->status;
    status->has_file = archive->settings.path != NULL;
    status->unsaved_spots = status->has_file ? archive->unsaved_count : 0;
}
