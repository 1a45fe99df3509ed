// Turns orders into edges at absolute times, runs PTT around them, and holds them to the limits. It
// reads no clock: the caller says what time it is.
#pragma once

#include "server/keyer/process/lines.h"
#include "server/keyer/process/orders.h"

// A shorter pause does not end a transmission. It exceeds the word gap at 5 WPM.
#define SCHEDULE_REST_S 2.0

typedef void ReportHandler(const KeyerReport *report, void *context);

typedef struct Schedule Schedule;

// The settings and lines must outlive it.
Schedule *schedule_create(const KeyerSettings *settings, const Lines *lines, ReportHandler *handler,
                          void *context);
void schedule_destroy(Schedule *schedule);

void schedule_take(Schedule *schedule, const Order *order, double now_s);

// Does what is due. False once a line has failed, which the caller must then lift.
bool schedule_run(Schedule *schedule, double now_s, Problem *problem);

// When there is next something to do; infinite if never.
double schedule_due_s(const Schedule *schedule);

bool schedule_is_idle(const Schedule *schedule);

// Lifts the lines, and takes no order until the next stop.
void schedule_trip(Schedule *schedule, StopReason reason, double now_s);
