#include "server/skimmer/player.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/skimmer/health.h"
#include "server/sources/demo_source.h"
#include "server/sources/recorder.h"
#include "server/system/clock.h"
#include "server/system/log.h"
#include "server/system/thread.h"

enum {
    DEMO_SEED = 1
};

static const double BLOCK_S = 0.02;

// After a longer stall, such as a suspended process, play on from there rather than catch up.
static const double MAX_LAG_S = 2;

// For this long after a transmission, our own call is taken to be ours, however it got in.
static const double OWN_CALL_S = 60;

struct Player {
    const ReceiverOptions *options;
    SkimmerSetup setup;
    atomic_bool *stop;
    Source *source;
    Radio *radio;       // NULL for any other source
    Skimmer *skimmer;   // NULL until the source has a rate
    Recorder *recorder; // NULL if not recording
    const Keyer *keyer; // NULL if our own transmitter cannot be heard
    Feed *feed;
    Health health;
    pthread_t thread;
    bool thread_started;
    bool failed;
};

static bool is_own_spot(const Player *player, const Event *event) {
    const char *call = player->setup.settings->outputs.call;
    return event->type == EVENT_SPOT && player->keyer && call &&
           strcasecmp(event->spot.call, call) == 0 && keyer_silence_s(player->keyer) < OWN_CALL_S;
}

static bool is_muted(const Player *player) {
    const KeyerSettings *settings = &player->setup.settings->keyer;
    return player->keyer && !settings->keep_receiving &&
           keyer_silence_s(player->keyer) <= settings->mute_tail_ms / 1e3;
}

static void take_event(const Event *event, void *context) {
    const Player *player = context;
    if (is_own_spot(player, event)) {
        return;
    }
    feed_event(player->feed, event, llround(clock_utc_s() * 1e3));
}

static void take_frame(const ReceiverView *view, void *context) {
    const Player *player = context;
    feed_frame(player->feed, view);
}

static bool start_any_recording(Player *player, Problem *problem) {
    const ReceiverOptions *options = player->options;
    if (!options->record || !*options->record || strcmp(options->record, "off") == 0) {
        return true;
    }
    const SourceInfo *info = &player->source->info;
    const RecorderSettings settings = {options->record, info->name, options->record_limit_bytes,
                                       log_line};
    player->recorder = recorder_create(&settings, info, problem);
    if (player->recorder) {
        log_line("%s: recording to %s", info->name, recorder_path(player->recorder));
    }
    return player->recorder != NULL;
}

static bool start_skimming(Player *player, Problem *problem) {
    player->skimmer = skimmer_create(player->source, &player->setup, problem);
    if (!player->skimmer) {
        return false;
    }
    receiver_watch(skimmer_receiver(player->skimmer), take_frame, player);
    skimmer_log_setup(player->skimmer);
    return true;
}

// False on failure. At a stop there may still be no skimmer.
static bool await_radio(Player *player, Problem *problem) {
    while (!radio_is_tuned(player->radio)) {
        if (atomic_load(player->stop)) {
            return true;
        }
        feed_health(player->feed, health_report(&player->health));
        clock_sleep(BLOCK_S);
    }
    const SourceInfo *info = &player->source->info;
    feed_retune(player->feed, info->rate_hz, info->center_hz);
    if (!start_skimming(player, problem)) {
        return false;
    }
    if (!start_any_recording(player, problem)) {
        log_line("%s; skimming goes on", problem->text);
    }
    return true;
}

static void keep_real_time(const Player *player, double *origin_s) {
    double ahead_s = *origin_s + skimmer_time_s(player->skimmer) - clock_monotonic_s();
    if (ahead_s > 0) {
        clock_sleep(ahead_s);
    } else if (ahead_s < -MAX_LAG_S) {
        *origin_s -= ahead_s;
    }
}

static void take_block(Player *player, Block block) {
    if (player->recorder) {
        recorder_execute(player->recorder, block.samples, block.count);
    }
    double start_s = clock_monotonic_s();
    skimmer_decode(player->skimmer, is_muted(player) ? (Block){NULL, block.count} : block);
    health_note_block(&player->health, skimmer_receiver(player->skimmer), block,
                      clock_monotonic_s() - start_s);
    feed_health(player->feed, health_report(&player->health));
}

static SkimmerState skim(Player *player, Problem *problem) {
    double origin_s = clock_monotonic_s();
    SkimmerState state = SKIMMER_RUNNING;
    while (!atomic_load(player->stop)) {
        Block block;
        state = skimmer_read(player->skimmer, &block, problem);
        if (state != SKIMMER_RUNNING) {
            break;
        }
        take_block(player, block);
        if (!player->source->info.self_paced) {
            keep_real_time(player, &origin_s);
        }
    }
    // At a stop too, so that a call that has been heard is still spotted.
    receiver_finish(skimmer_receiver(player->skimmer));
    return state;
}

static void announce_end(Player *player, SkimmerState state, const Problem *problem) {
    player->failed = state == SKIMMER_FAILED;
    FeedHealth health = *health_report(&player->health);
    health.state = player->failed ? FEED_FAILED : FEED_ENDED;
    health.channels = 0;
    health.no_signal = health.clipping = false;
    // The cause may name folders, which clients are not to see.
    (void)snprintf(health.message, sizeof health.message, "%s",
                   player->failed ? "the input has failed; the server's log says why" : "");
    if (player->failed) {
        log_line("%s", problem->text);
    }
    log_line("%s has ended; its spots are served until Ctrl-C", player->source->info.name);
    feed_health(player->feed, &health);
}

static void *play(void *context) {
    Player *player = context;
    Problem problem;
    bool ready = player->skimmer || await_radio(player, &problem);
    SkimmerState state = ready && player->skimmer ? skim(player, &problem) : SKIMMER_FAILED;
    if (player->recorder) {
        recorder_destroy(player->recorder);
        player->recorder = NULL;
    }
    // A read that the stop cut short is neither an end nor a failure.
    if (!atomic_load(player->stop)) {
        announce_end(player, state, &problem);
    }
    return NULL;
}

static Source *open_radio(Player *player, const char *args, Problem *problem) {
    const ReceiverOptions *options = player->options;
    RadioSettings settings = options->radio;
    settings.args = args;
    settings.center_hz = options->input.center_hz;
    settings.rate_hz = options->input.rate_hz;
    settings.swap_iq = options->input.swap_iq;
    player->radio =
        radio_create(options->name ? options->name : "radio", &settings, log_line, problem);
    return player->radio ? radio_source(player->radio) : NULL;
}

static Source *open_source(Player *player, Problem *problem) {
    const char *args = settings_radio_args(player->options);
    if (args) {
        return open_radio(player, args, problem);
    }
    RecordingSettings input = player->options->input;
    input.stop = player->stop;
    if (strcmp(input.path, DEMO_SOURCE) == 0) {
        return demo_source_create(DEMO_SEED);
    }
    Source *source = recording_open(&input, problem);
    // A name with no extension, such as rtlsdr, was more likely meant for a radio.
    const char *slash = strrchr(input.path, '/');
    if (!source && !strchr(slash ? slash : input.path, '.') && strcmp(input.path, "-") != 0 &&
        access(input.path, F_OK) != 0) {
        const Problem cause = *problem;
        problem_set(problem, "%s; for a radio, write soapy:driver=NAME, as 'brass devices' shows",
                    cause.text);
    }
    return source;
}

Player *player_create(const Settings *settings, size_t index, const SkimTables *tables,
                      atomic_bool *stop, Problem *problem) {
    Player *player = allocate(1, sizeof *player);
    player->options = &settings->receivers[index];
    player->setup =
        (SkimmerSetup){settings, tables, BLOCK_S, take_event, player, .unhurried = false};
    player->stop = stop;
    Problem cause;
    const char *name = player->options->name;
    player->source = open_source(player, &cause);
    if (!player->source) {
        problem_set(problem, "%s%s%s", name ? name : "", name ? ": " : "", cause.text);
        free(player);
        return NULL;
    }
    if (name) {
        (void)snprintf(player->source->info.name, SOURCE_NAME_BYTES, "%s", name);
    }
    player->health = (Health){.source = &player->source->info,
                              .radio = player->radio,
                              .shedder.max_load = settings->decoding.max_load_percent / 100};
    return player;
}

bool player_is_absent(const Player *player, Problem *problem) {
    bool absent = player->source->info.rate_hz == 0;
    if (absent) {
        *problem = radio_condition(player->radio).cause;
    }
    return absent;
}

Source *player_demo(Player *player) {
    return strcmp(player->options->input.path, DEMO_SOURCE) == 0 ? player->source : NULL;
}

bool player_start(Player *player, Outputs *outputs, const Keyer *keyer, Problem *problem) {
    const SourceInfo *info = &player->source->info;
    player->keyer = info->simulated ? NULL : keyer;
    player->feed = outputs_add_feed(outputs, &(FeedInfo){.name = info->name,
                                                         .rate_hz = info->rate_hz,
                                                         .center_hz = info->center_hz,
                                                         .audio = info->audio,
                                                         .simulated = info->simulated});
    if (info->rate_hz > 0 &&
        !(start_skimming(player, problem) && start_any_recording(player, problem))) {
        return false;
    }
    // Before the first client can ask.
    feed_health(player->feed, health_report(&player->health));
    if (player->radio && !radio_start(player->radio, problem)) {
        return false;
    }
    player->thread_started = thread_start(&player->thread, play, player, problem);
    return player->thread_started;
}

void player_join(Player *player) {
    if (player->thread_started) {
        pthread_join(player->thread, NULL);
    }
}

bool player_failed(const Player *player) {
    return player->failed;
}

void player_destroy(Player *player) {
    if (player->recorder) {
        recorder_destroy(player->recorder);
    }
    if (player->skimmer) {
        skimmer_destroy(player->skimmer);
    }
    player->source->destroy(player->source);
    free(player);
}
