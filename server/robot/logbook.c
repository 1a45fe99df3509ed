#include "server/robot/logbook.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/outputs/state_folder.h"

typedef struct {
    uv_work_t work; // first, so that the callbacks can find the rest
    Logbook *logbook;
    char path[PATH_MAX];
    char record[ADIF_RECORD_BYTES];
    Problem problem; // empty unless it has failed
} Write;

bool logbook_open(Logbook *logbook, const char *path) {
    Problem problem;
    (void)snprintf(logbook->path, sizeof logbook->path, "%s", path ? path : "");
    bool opened = (path || state_folder_path("robot.adi", logbook->path, &problem)) &&
                  adif_check(logbook->path, &problem);
    if (!opened) {
        logbook->log("%s", problem.text);
    }
    return opened;
}

static void append(uv_work_t *work) {
    Write *write = (Write *)work;
    (void)adif_append(write->path, write->record, &write->problem);
}

static void finish(uv_work_t *work, int status) {
    (void)status; // it is never cancelled
    Write *write = (Write *)work;
    Logbook *logbook = write->logbook;
    logbook->writes--;
    if (write->problem.text[0]) {
        logbook->log("%s", write->problem.text);
        logbook->log("add this contact by hand: %s", write->record);
        logbook->failed(logbook->context);
    }
    free(write);
}

void logbook_add(Logbook *logbook, const LogEntry *entry) {
    Write *write = allocate(1, sizeof *write);
    write->logbook = logbook;
    memcpy(write->path, logbook->path, sizeof write->path);
    adif_format(entry, write->record);
    if (logbook->writes++ < LOGBOOK_MAX_WRITES) {
        (void)uv_queue_work(logbook->loop, &write->work, append, finish);
    } else {
        problem_set(&write->problem, "the disk of the robot's log does not answer; check it");
        finish(&write->work, 0);
    }
}
