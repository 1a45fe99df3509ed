#include <math.h>

#include "server/receiver/view_parts.h"

_Static_assert((int)VIEW_SAMPLES == NARROW_BLOCK, "a frame gives one narrow block");
_Static_assert((int)VIEW_STEPS == ENVELOPE_STEPS, "a close-up has a row for each step");

static const float NOTHING_DB = -200;
static const int64_t SENDING_SAMPLES = 125;

static const Filterbank *bank_of(const ReceiverView *view) {
    return channelizer_filterbank(view->channelizer);
}

static float decibels(float power) {
    return power > 0 ? larger(10 / (float)M_LN10 * fast_log(power), NOTHING_DB) : NOTHING_DB;
}

static bool is_in_band(const ReceiverView *view, double offset_hz) {
    return fabs(offset_hz) <= filterbank_hop(bank_of(view)) * filterbank_bin_hz(bank_of(view));
}

double view_time(const ReceiverView *view) {
    return view->t;
}

double view_frame_s(const ReceiverView *view) {
    return 0.5 / filterbank_bin_hz(bank_of(view));
}

void view_spectrum(const ReceiverView *view, double low_hz, double high_hz, int columns,
                   float *db) {
    const float *power = channelizer_power(view->channelizer);
    int bins = 2 * filterbank_hop(bank_of(view));
    double bin_hz = filterbank_bin_hz(bank_of(view));
    double first = (low_hz - view->center_hz) / bin_hz + (bins + 1) / 2.0;
    double step = (high_hz - low_hz) / bin_hz / columns;
    for (int column = 0; column < columns; column++) {
        int from = (int)floor(fmax(fmin(first + column * step, bins), -1));
        int to = (int)floor(fmax(fmin(first + (column + 1) * step, bins), -1));
        float highest = 0;
        for (int bin = max_int(from, 0); bin < min_int(max_int(to, from + 1), bins); bin++) {
            highest = larger(highest, power[bin]);
        }
        db[column] = decibels(highest);
    }
}

void view_close_up(const ReceiverView *view, double low_hz, double high_hz, int columns,
                   float *db) {
    for (int column = 0; column < columns; column++) {
        double offset_hz = low_hz + (high_hz - low_hz) * (column + 0.5) / columns - view->center_hz;
        float power[VIEW_STEPS] = {0};
        if (is_in_band(view, offset_hz)) {
            filterbank_envelope(bank_of(view), offset_hz, power);
        }
        for (int step = 0; step < VIEW_STEPS; step++) {
            db[step * columns + column] = decibels(power[step]);
        }
    }
}

void view_signal(const ReceiverView *view, double freq_hz, float complex samples[VIEW_SAMPLES]) {
    double offset_hz = freq_hz - view->center_hz;
    if (!is_in_band(view, offset_hz)) {
        memset(samples, 0, VIEW_SAMPLES * sizeof *samples);
        return;
    }
    int64_t frame = filterbank_frames(bank_of(view)) - 1;
    NarrowBlock block;
    filterbank_extract(bank_of(view), frame, offset_hz, &block);
    double turns = offset_hz * view_frame_s(view) / VIEW_SAMPLES;
    turns -= floor(turns);
    for (int i = 0; i < VIEW_SAMPLES; i++) {
        float angle = (float)(-2 * M_PI * fmod(turns * (double)(frame * VIEW_SAMPLES + i), 1));
        samples[i] = (block.re[i] + I * block.im[i]) * (cosf(angle) + I * sinf(angle));
    }
}

int view_stations(const ReceiverView *view, ViewStation *stations, int most) {
    int count = 0;
    for (int i = 0; i < view->channels->count && count < most; i++) {
        const Channel *channel = view->channels->all[i];
        if (channel->letters > 0) {
            int64_t now = channel->next_frame * NARROW_BLOCK;
            const Keying *keying = decoder_keying(channel->decoder);
            stations[count++] = (ViewStation){
                view->center_hz + channel->tuning.center_hz, channel->number, channel->wpm,
                channel->snr_db, keying_sum(keying, now - SENDING_SAMPLES, now).marks > 0};
        }
    }
    return count;
}
