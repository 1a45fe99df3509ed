#include "server/receiver/workers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "common/simd.h"

enum {
    JOBS_AT_ONCE = 16, // more suit the cache, and share the last ones out less evenly
    STACK_BYTES = 2 << 20,
};

typedef struct {
    Workers *workers;
    pthread_t thread;
    int number;
} Helper;

struct Workers {
    pthread_mutex_t lock;
    pthread_cond_t started;
    pthread_cond_t finished;
    Helper *helpers;
    int helper_count;
    unsigned batch; // counts the calls to workers_start()
    bool open;      // helpers may still join this batch; nobody waits for one that wakes too late
    int busy;       // helpers that have joined it, and not finished
    bool stopping;
    Job *job;
    void *context;
    int count;
    atomic_int next;
};

static void take_jobs(Workers *workers, int worker) {
    for (int first; (first = atomic_fetch_add(&workers->next, JOBS_AT_ONCE)) < workers->count;) {
        workers->job(first, min_int(first + JOBS_AT_ONCE, workers->count), worker,
                     workers->context);
    }
}

static void *help(void *argument) {
    Helper *helper = argument;
    Workers *workers = helper->workers;
    unsigned done = 0;
    pthread_mutex_lock(&workers->lock);
    while (!workers->stopping) {
        if (!workers->open || workers->batch == done) {
            pthread_cond_wait(&workers->started, &workers->lock);
            continue;
        }
        done = workers->batch;
        workers->busy++;
        pthread_mutex_unlock(&workers->lock);
        take_jobs(workers, helper->number);
        pthread_mutex_lock(&workers->lock);
        if (--workers->busy == 0) {
            pthread_cond_signal(&workers->finished);
        }
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

Workers *workers_create(int threads, Problem *problem) {
    Workers *workers = allocate(1, sizeof *workers);
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->started, NULL);
    pthread_cond_init(&workers->finished, NULL);
    workers->helpers = allocate(threads, sizeof *workers->helpers);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int error = 0;
    while (error == 0 && workers->helper_count < threads - 1) {
        Helper *helper = &workers->helpers[workers->helper_count];
        *helper = (Helper){.workers = workers, .number = workers->helper_count + 1};
        error = pthread_create(&helper->thread, &attributes, help, helper);
        workers->helper_count += error == 0;
    }
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        problem_set(problem, "cannot start %d threads: %s; give fewer with --threads", threads,
                    strerror(error));
        workers_destroy(workers);
        return NULL;
    }
    return workers;
}

void workers_destroy(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    workers->stopping = true;
    pthread_cond_broadcast(&workers->started);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->helper_count; i++) {
        pthread_join(workers->helpers[i].thread, NULL);
    }
    pthread_cond_destroy(&workers->started);
    pthread_cond_destroy(&workers->finished);
    pthread_mutex_destroy(&workers->lock);
    free(workers->helpers);
    free(workers);
}

void workers_start(Workers *workers, int count, Job *job, void *context) {
    pthread_mutex_lock(&workers->lock);
    workers->job = job;
    workers->context = context;
    workers->count = count;
    atomic_store(&workers->next, 0);
    workers->batch++;
    workers->open = true;
    pthread_cond_broadcast(&workers->started);
    pthread_mutex_unlock(&workers->lock);
}

void workers_finish(Workers *workers) {
    take_jobs(workers, 0);
    pthread_mutex_lock(&workers->lock);
    workers->open = false;
    while (workers->busy > 0) {
        pthread_cond_wait(&workers->finished, &workers->lock);
    }
    pthread_mutex_unlock(&workers->lock);
}
