// Turns static crashes down while they are still short, before any narrow filter smears them.
#pragma once

#include <complex.h>

#include "common/narrow.h"

typedef struct Blanker Blanker;

// `hop` is how many input samples one narrow block spans; at least 128.
Blanker *blanker_create(int hop);
void blanker_destroy(Blanker *blanker);

// Works on one hop in place. `kept` gets the mean gain under each narrow sample.
void blanker_execute(Blanker *blanker, float complex *samples, float kept[NARROW_BLOCK]);
