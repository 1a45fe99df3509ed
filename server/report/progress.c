#include "server/report/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "server/report/units.h"
#include "server/system/clock.h"

#define ERASE_LINE "\r\033[K"

static const char FILLED[] = "##############################";
static const double REDRAW_INTERVAL_S = 0.1;

Progress progress_start(double total_s, bool wanted) {
    return (Progress){
        .enabled = wanted && isatty(STDERR_FILENO),
        .total_s = total_s,
        .started_s = clock_monotonic_s(),
    };
}

void progress_update(Progress *progress, double done_s) {
    if (!progress->enabled) {
        return;
    }
    double now_s = clock_monotonic_s();
    if (now_s - progress->last_drawn_s < REDRAW_INTERVAL_S) {
        return;
    }
    progress->last_drawn_s = now_s;
    progress->shown = true;
    double speed = done_s / (now_s - progress->started_s);
    if (progress->total_s > 0) {
        double fraction = fmin(done_s / progress->total_s, 1);
        int width = sizeof FILLED - 1;
        (void)fprintf(stderr, ERASE_LINE "[%-*.*s] %3.0f%%  %s of %s  %.0fx real time", width,
                      (int)(fraction * width), FILLED, fraction * 100, format_time(done_s).text,
                      format_time(progress->total_s).text, speed);
    } else {
        (void)fprintf(stderr, ERASE_LINE "%s read  %.0fx real time", format_time(done_s).text,
                      speed);
    }
}

void progress_erase(Progress *progress) {
    if (progress->shown) {
        (void)fputs(ERASE_LINE, stderr);
        progress->shown = false;
    }
}
