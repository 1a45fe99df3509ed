// Appends a line to a file for each edge.
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "server/keyer/drivers/driver.h"
#include "server/system/clock.h"

typedef struct {
    Driver driver;
    int file;
    bool on[LINE_COUNT];
} LogDriver;

static bool set(Driver *driver, Line line, bool on, double at_s, Problem *problem) {
    (void)at_s; // the log shows when the edge really came
    LogDriver *log = (LogDriver *)driver;
    if (log->on[line] == on) {
        return true;
    }
    char text[64];
    int length = snprintf(text, sizeof text, "%.6f %s %d\n", clock_monotonic_s(),
                          line == LINE_KEY ? "key" : "ptt", on);
    // If this process dies here, its parent should rather lift the line twice than never.
    log->on[line] = true;
    if (write(log->file, text, (size_t)length) != length) {
        return problem_set(problem, "cannot write the log of edges: %s", strerror(errno));
    }
    log->on[line] = on;
    return true;
}

static void close_log(Driver *driver) {
    (void)close(((LogDriver *)driver)->file);
    shared_free(driver, sizeof(LogDriver));
}

Driver *log_driver_open(const OutputSpec *spec, Problem *problem) {
    int file = open(spec->path, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_CLOEXEC, 0666);
    if (file < 0) {
        problem_set(problem, "cannot write %s: %s; name a file in a folder of yours", spec->path,
                    strerror(errno));
        return NULL;
    }
    LogDriver *log = shared_allocate(sizeof *log);
    *log = (LogDriver){.driver = {.set = set, .close = close_log}, .file = file};
    return &log->driver;
}
