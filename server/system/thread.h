// Starts threads, and words the failure.
#pragma once

#include <pthread.h>

#include "common/problem.h"

bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context, Problem *problem);
