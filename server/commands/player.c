#include "server/commands/player.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/memory.h"
#include "server/commands/log.h"
#include "server/commands/skimmer.h"

static const double BLOCK_S = 0.02;

// After a longer stall, such as a suspended process, play on from there rather than catch up.
static const double MAX_LAG_S = 2;

enum {
    EVENTS_PER_TURN = 256, // then the loop serves its sockets
    DROP_LOG_INTERVAL_MS = 10000,
};

struct Player {
    const SourceInfo *source;
    Skimmer *skimmer;
    EventQueue *queue;
    atomic_bool *stop;
    uv_async_t wake;
    pthread_t thread;
    bool thread_started;

    // Written by the signal thread.
    _Atomic SkimmerState state;
    Problem problem; // valid once the state is SKIMMER_FAILED

    // The loop's own.
    Hub *hub;
    bool end_announced;
    size_t drops_logged;
    uint64_t next_drop_log_ms;
};

static double clock_s(clockid_t clock) {
    struct timespec now;
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void enqueue(const Event *event, void *context) {
    Player *player = context;
    event_queue_push(player->queue, &(TimedEvent){*event, llround(clock_s(CLOCK_REALTIME) * 1e3)});
    (void)uv_async_send(&player->wake);
}

static void keep_real_time(const Player *player, double *origin_s) {
    double ahead_s = *origin_s + skimmer_time_s(player->skimmer) - clock_s(CLOCK_MONOTONIC);
    if (ahead_s > 0) {
        uv_sleep((unsigned)ceil(ahead_s * 1e3));
    } else if (ahead_s < -MAX_LAG_S) {
        *origin_s -= ahead_s;
    }
}

static void *play(void *context) {
    Player *player = context;
    double origin_s = clock_s(CLOCK_MONOTONIC);
    SkimmerState state = SKIMMER_RUNNING;
    while (state == SKIMMER_RUNNING && !atomic_load(player->stop)) {
        state = skimmer_execute(player->skimmer, &player->problem);
        if (!player->source->self_paced) {
            keep_real_time(player, &origin_s);
        }
    }
    // A read that the stop cut short is neither an end nor a failure.
    if (!atomic_load(player->stop)) {
        atomic_store(&player->state, state);
        (void)uv_async_send(&player->wake);
    }
    return NULL;
}

static void log_drops(Player *player) {
    size_t dropped = event_queue_dropped(player->queue);
    uint64_t now_ms = uv_now(player->wake.loop);
    if (dropped > player->drops_logged && now_ms >= player->next_drop_log_ms) {
        log_line("%zu events were dropped, because they came faster than they could be sent; "
                 "serve fewer clients, or feed the input at real time",
                 dropped - player->drops_logged);
        player->drops_logged = dropped;
        player->next_drop_log_ms = now_ms + DROP_LOG_INTERVAL_MS;
    }
}

static void announce_end(Player *player, SkimmerState state) {
    if (state == SKIMMER_FAILED) {
        log_line("%s", player->problem.text);
    }
    log_line("%s has ended; its spots are served until Ctrl-C", player->source->name);
    hub_set_source_state(player->hub, state == SKIMMER_FAILED ? SOURCE_FAILED : SOURCE_ENDED);
    player->end_announced = true;
}

static void publish_events(uv_async_t *wake) {
    Player *player = wake->data;
    // Read first: once it says ended, the queue already holds the last event.
    SkimmerState state = atomic_load(&player->state);
    TimedEvent event;
    int published = 0;
    for (; published < EVENTS_PER_TURN && event_queue_pop(player->queue, &event); published++) {
        hub_publish(player->hub, &event);
    }
    log_drops(player);
    if (published == EVENTS_PER_TURN) {
        (void)uv_async_send(wake);
    } else if (state != SKIMMER_RUNNING && !player->end_announced) {
        announce_end(player, state);
    }
}

Player *player_create(Source *source, const SkimOptions *options, atomic_bool *stop,
                      Problem *problem) {
    Player *player = allocate(1, sizeof *player);
    player->skimmer = skimmer_create(source, options, BLOCK_S, enqueue, player, problem);
    if (!player->skimmer) {
        free(player);
        return NULL;
    }
    player->source = &source->info;
    player->stop = stop;
    player->queue = event_queue_create();
    atomic_init(&player->state, SKIMMER_RUNNING);
    return player;
}

bool player_start(Player *player, uv_loop_t *loop, Hub *hub, Problem *problem) {
    skimmer_log_setup(player->skimmer);
    player->hub = hub;
    (void)uv_async_init(loop, &player->wake, publish_events);
    player->wake.data = player;
    int error = pthread_create(&player->thread, NULL, play, player);
    player->thread_started = error == 0;
    return player->thread_started ||
           problem_set(problem, "cannot start a thread: %s; raise the limit on processes",
                       strerror(error));
}

void player_stop(Player *player) {
    atomic_store(player->stop, true);
    if (player->thread_started) {
        pthread_join(player->thread, NULL);
    }
    uv_close((uv_handle_t *)&player->wake, NULL);
}

bool player_failed(const Player *player) {
    return atomic_load(&player->state) == SKIMMER_FAILED;
}

void player_destroy(Player *player) {
    skimmer_destroy(player->skimmer);
    event_queue_destroy(player->queue);
    free(player);
}
