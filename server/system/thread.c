#include "server/system/thread.h"

#include <string.h>

bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context, Problem *problem) {
    int error = pthread_create(thread, NULL, run, context);
    return error == 0 ||
           problem_set(problem, "cannot start a thread: %s; raise the limit on processes",
                       strerror(error));
}
