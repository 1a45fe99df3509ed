#include "server/receiver/receiver.h"

#include <stdlib.h>

#include "common/memory.h"
#include "server/receiver/publisher.h"
#include "server/receiver/view_parts.h"
#include "server/receiver/workers.h"

enum {
    FIRST_SEARCH = 4, // frames that the averages need before their peaks mean anything
    // A busy band is decoded in longer rounds: its text comes later, at a third of the cost.
    CHANNELS_FOR_EACH_FRAME = 160,
    FLUSH_FRAMES = 3, // of silence, to bring the last samples through the filters
};

struct Receiver {
    ReceiverSettings settings;
    FrequencyRange *skipped;
    Channelizer *channelizer;
    Channels channels;
    Workers *workers;
    Reader *readers[RECEIVER_MAX_THREADS];
    Publisher *publisher;
    bool publishing; // the channels are the publisher's, perhaps on another thread
    Outbox *outbox;
    FrameHandler *watcher;
    void *watcher_context;
    int64_t next_round; // the frame at which to decode again
    uint64_t samples;   // read so far
};

static bool holds(FrequencyRange range, double freq_hz) {
    return freq_hz >= range.low_hz && freq_hz <= range.high_hz;
}

static bool check(const ReceiverSettings *settings, Problem *problem) {
    if (!(settings->rate_hz >= RECEIVER_MIN_RATE_HZ && settings->rate_hz <= RECEIVER_MAX_RATE_HZ)) {
        problem_set(problem, "a rate of %.0f S/s is outside %d to %d; resample, or correct --rate",
                    settings->rate_hz, RECEIVER_MIN_RATE_HZ, RECEIVER_MAX_RATE_HZ);
        return false;
    }
    if (settings->threads < 1 || settings->threads > RECEIVER_MAX_THREADS) {
        problem_set(problem, "--threads must be from 1 to %d", RECEIVER_MAX_THREADS);
        return false;
    }
    return true;
}

// The band, less what is skipped at its two ends.
static FrequencyRange wanted_range(const ReceiverSettings *settings) {
    FrequencyRange band = {settings->center_hz - settings->rate_hz / 2,
                           settings->center_hz + settings->rate_hz / 2};
    FrequencyRange wanted = band;
    for (size_t pass = 0; pass < settings->skipped_count; pass++) {
        for (size_t i = 0; i < settings->skipped_count; i++) {
            FrequencyRange skipped = settings->skipped[i];
            wanted.low_hz = holds(skipped, wanted.low_hz) ? skipped.high_hz : wanted.low_hz;
            wanted.high_hz = holds(skipped, wanted.high_hz) ? skipped.low_hz : wanted.high_hz;
        }
    }
    return wanted.low_hz < wanted.high_hz ? wanted : band;
}

Receiver *receiver_create(const ReceiverSettings *settings, EventHandler *handler, void *context,
                          Problem *problem) {
    Workers *workers = check(settings, problem) ? workers_create(settings->threads, problem) : NULL;
    if (!workers) {
        return NULL;
    }
    Receiver *receiver = allocate(1, sizeof *receiver);
    receiver->settings = *settings;
    receiver->skipped = allocate(settings->skipped_count + 1, sizeof *receiver->skipped);
    for (size_t i = 0; i < settings->skipped_count; i++) {
        receiver->skipped[i] = settings->skipped[i];
    }
    receiver->workers = workers;
    receiver->next_round = FIRST_SEARCH;
    for (int i = 0; i < settings->threads; i++) {
        receiver->readers[i] = reader_create(settings->alphabet);
    }
    FrequencyRange wanted = wanted_range(settings);
    receiver->channelizer =
        channelizer_create(settings->rate_hz, settings->audio, wanted.low_hz - settings->center_hz,
                           wanted.high_hz - settings->center_hz);
    receiver->settings.center_hz += channelizer_shift_hz(receiver->channelizer);
    channels_start(&receiver->channels, settings->rate_hz);
    receiver->outbox = outbox_create(&settings->spotter, handler, context);
    receiver->publisher = publisher_create(receiver->outbox, receiver->settings.center_hz);
    return receiver;
}

void receiver_destroy(Receiver *receiver) {
    workers_destroy(receiver->workers);
    for (int i = 0; i < receiver->settings.threads; i++) {
        reader_destroy(receiver->readers[i]);
    }
    publisher_destroy(receiver->publisher, &receiver->channels);
    outbox_destroy(receiver->outbox);
    channels_stop(&receiver->channels);
    channelizer_destroy(receiver->channelizer);
    free(receiver->skipped);
    free(receiver);
}

static void hear_carrier(Receiver *receiver, const Carrier *carrier) {
    double freq_hz = receiver->settings.center_hz + carrier->offset_hz;
    for (size_t i = 0; i < receiver->settings.skipped_count; i++) {
        if (holds(receiver->skipped[i], freq_hz)) {
            return;
        }
    }
    channels_hear(&receiver->channels, channelizer_filterbank(receiver->channelizer), carrier);
}

static void decode_channels(int first, int end, int worker, void *context) {
    Receiver *receiver = context;
    Channel **all = receiver->channels.all;
    for (int i = first; i < end; i++) {
        if (i + 1 < end) {
            channel_prefetch(all[i + 1], channelizer_filterbank(receiver->channelizer));
        }
        channel_catch_up(all[i], receiver->channelizer, receiver->readers[worker],
                         receiver->settings.open_squelch);
    }
}

static double seconds_read(const Receiver *receiver) {
    return (double)receiver->samples / receiver->settings.rate_hz;
}

static void publish(int first, int end, int worker, void *context) {
    (void)first;
    (void)end;
    (void)worker;
    Receiver *receiver = context;
    publisher_execute(receiver->publisher, &receiver->channels);
}

static void take_channels_back(Receiver *receiver) {
    if (receiver->publishing) {
        workers_finish(receiver->workers);
        receiver->publishing = false;
        channels_sweep(&receiver->channels);
    }
}

// What only one thread can do runs beside other work: the last round's spotter beside this round's
// decoders, and the publisher beside the next frames.
static void start_round(Receiver *receiver) {
    workers_start(receiver->workers, receiver->channels.count, decode_channels, receiver);
    outbox_deliver(receiver->outbox);
    workers_finish(receiver->workers);
    outbox_start_round(receiver->outbox, seconds_read(receiver));
    receiver->publishing = true;
    workers_start(receiver->workers, 1, publish, receiver);
}

static void end_round(Receiver *receiver) {
    take_channels_back(receiver);
    outbox_deliver(receiver->outbox);
}

static void run_frame(Receiver *receiver) {
    int64_t frames = filterbank_frames(channelizer_filterbank(receiver->channelizer));
    if (frames >= receiver->next_round) {
        int count = 0;
        const Carrier *carriers = channelizer_find_carriers(receiver->channelizer, &count);
        take_channels_back(receiver);
        for (int i = 0; i < count; i++) {
            hear_carrier(receiver, &carriers[i]);
        }
        channels_arrange(&receiver->channels, frames);
        int round = SHORTEST_ROUND + receiver->channels.count / CHANNELS_FOR_EACH_FRAME;
        receiver->next_round = frames + min_int(round, LONGEST_ROUND);
        start_round(receiver);
    }
    if (!receiver->settings.unhurried || receiver->settings.threads == 1) {
        end_round(receiver);
    }
    if (receiver->watcher) {
        ReceiverView view = {receiver->channelizer, &receiver->channels,
                             receiver->settings.center_hz, seconds_read(receiver)};
        receiver->watcher(&view, receiver->watcher_context);
    }
}

// NULL stands for samples that were lost.
static void feed(Receiver *receiver, const float complex *samples, size_t count) {
    while (count > 0) {
        bool frame_made = false;
        size_t taken = channelizer_execute(receiver->channelizer, samples, count, &frame_made);
        receiver->samples += taken;
        samples = samples ? samples + taken : NULL;
        count -= taken;
        if (frame_made) {
            run_frame(receiver);
        }
    }
}

void receiver_execute(Receiver *receiver, const float complex *samples, size_t count) {
    feed(receiver, samples, count);
}

void receiver_skip(Receiver *receiver, size_t count) {
    feed(receiver, NULL, count);
}

int receiver_limit_channels(Receiver *receiver, int most) {
    return channels_limit(&receiver->channels, most);
}

int receiver_channel_count(const Receiver *receiver) {
    return receiver->channels.count;
}

void receiver_watch(Receiver *receiver, FrameHandler *handler, void *context) {
    receiver->watcher = handler;
    receiver->watcher_context = context;
}

void receiver_finish(Receiver *receiver) {
    for (int i = 0; i < FLUSH_FRAMES; i++) {
        bool frame_made = false;
        channelizer_execute(receiver->channelizer, NULL, SIZE_MAX, &frame_made);
        run_frame(receiver);
    }
    end_round(receiver);
    for (int i = 0; i < receiver->channels.count; i++) {
        receiver->channels.all[i]->closing = true;
    }
    start_round(receiver);
    end_round(receiver);
}
