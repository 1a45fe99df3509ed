#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <stdlib.h>

#include "channelizer/channelizer.h"
#include "channelizer/quantile.h"
#include "common/memory.h"
#include "tests/unit/support/tones.h"

enum {
    MOST_CARRIERS = 16
};

typedef struct {
    double rate_hz;
    double freqs_hz[2]; // 0 for none
    float amplitude;    // over noise with a power of 1
    double dit_s;       // the carriers are keyed at this speed, or steady if it is 0
    double crash_s;     // when a static crash comes, or 0
} Band;

typedef struct {
    double offsets_hz[MOST_CARRIERS];
    int count;
} Carriers;

static float complex band_sample(const Band *band, double t, uint64_t *random) {
    bool crash = band->crash_s > 0 && t > band->crash_s && t < band->crash_s + 0.008;
    float complex sample = noise_sample(random) * (crash ? 100.0F : 1);
    for (size_t i = 0; i < COUNT_OF(band->freqs_hz) && band->freqs_hz[i] != 0; i++) {
        bool down = band->dit_s == 0 || is_key_down(PARIS_TEST, t / band->dit_s - 9.0 * (double)i);
        sample += down ? band->amplitude * tone_sample(band->freqs_hz[i], t) : 0;
    }
    return sample;
}

static Channelizer *run(const Band *band, double seconds, double low_hz, double high_hz) {
    Channelizer *channelizer = channelizer_create(band->rate_hz, false, low_hz, high_hz);
    size_t count = (size_t)(seconds * band->rate_hz);
    float complex *samples = allocate(count, sizeof *samples);
    uint64_t random = 1;
    for (size_t i = 0; i < count; i++) {
        samples[i] = band_sample(band, (double)i / band->rate_hz, &random);
    }
    for (size_t done = 0; done < count;) {
        bool frame_made = false;
        done += channelizer_execute(channelizer, samples + done, count - done, &frame_made);
    }
    free(samples);
    return channelizer;
}

static Channelizer *run_whole(const Band *band, double seconds) {
    return run(band, seconds, -band->rate_hz / 2, band->rate_hz / 2);
}

static void note_carrier(double offset_hz, Carriers *carriers) {
    for (int i = 0; i < carriers->count; i++) {
        if (fabs(carriers->offsets_hz[i] - offset_hz) < 4) {
            return;
        }
    }
    assert_true(carriers->count < MOST_CARRIERS);
    carriers->offsets_hz[carriers->count++] = offset_hz;
}

static Carriers carriers_of(Channelizer *channelizer) {
    Carriers carriers = {0};
    int count = 0;
    const Carrier *found = channelizer_find_carriers(channelizer, &count);
    for (int i = 0; i < count; i++) {
        note_carrier(found[i].offset_hz, &carriers);
    }
    channelizer_destroy(channelizer);
    return carriers;
}

static void a_carrier_is_found_at_any_rate(void **state) {
    (void)state;
    static const double rates_hz[] = {1000, 7119, 48000, 67000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        Carriers found = carriers_of(run_whole(&(Band){rates_hz[i], {-321.7}, 1, 0, 0}, 3));
        assert_int_equal(found.count, 1);
        assert_float_equal(found.offsets_hz[0], -321.7, 0.5);
    }
}

static void noise_holds_no_carrier(void **state) {
    (void)state;
    assert_int_equal(carriers_of(run_whole(&(Band){.rate_hz = 48000}, 4)).count, 0);
}

static void keying_sidebands_are_no_carriers(void **state) {
    (void)state;
    assert_int_equal(carriers_of(run_whole(&(Band){12000, {1500}, 30, 0.04, 0}, 2.5)).count, 1);
}

static void stations_30_hz_apart_are_two_carriers(void **state) {
    (void)state;
    Carriers found = carriers_of(run_whole(&(Band){12000, {1500, 1530}, 1, 0.05, 0}, 3.5));
    assert_int_equal(found.count, 2);
    assert_float_equal(found.offsets_hz[1] - found.offsets_hz[0], 30, 2);
}

static void a_narrow_stream_keeps_its_phase_when_retuned(void **state) {
    (void)state;
    Channelizer *channelizer = run_whole(&(Band){12000, {1234.5}, 1000, 0, 0}, 2);
    const Filterbank *bank = channelizer_filterbank(channelizer);
    for (int frame = 3; frame < 9; frame++) {
        NarrowBlock block;
        filterbank_extract(bank, frame, 1214 + 4 * frame, &block);
        for (int i = 0; i < NARROW_BLOCK; i++) {
            double t = (frame * NARROW_BLOCK + i - NARROW_BLOCK / 2.0) / NARROW_NOMINAL_HZ;
            assert_true(cabsf(block.re[i] + I * block.im[i] - 1000 * tone_sample(1234.5, t)) < 10);
        }
    }
    channelizer_destroy(channelizer);
}

static void the_floor_is_the_noise_in_a_narrow_sample(void **state) {
    (void)state;
    Channelizer *channelizer = run_whole(&(Band){48000, {5000}, 3, 0.05, 0}, 5);
    assert_float_equal(channelizer_floor(channelizer, 5000) * 48000 / NARROW_NOMINAL_HZ, 1, 0.2);
    channelizer_destroy(channelizer);
}

static void the_floor_is_right_from_the_first_second(void **state) {
    (void)state;
    Channelizer *channelizer = run_whole(&(Band){.rate_hz = 48000}, 0.8);
    float sum = 0;
    for (int i = -5; i < 5; i++) {
        sum += channelizer_floor(channelizer, 4000 * i);
    }
    assert_float_equal(sum / 10 * 48000 / NARROW_NOMINAL_HZ, 1, 0.2);
    channelizer_destroy(channelizer);
}

static void a_crash_is_blanked_and_said_to_be(void **state) {
    (void)state;
    Channelizer *channelizer = run_whole(&(Band){.rate_hz = 48000, .crash_s = 1.02}, 2);
    NarrowBlock block;
    filterbank_extract(channelizer_filterbank(channelizer), 8, 3000, &block);
    float least_kept = 1;
    for (int i = 0; i < NARROW_BLOCK; i++) {
        assert_true(hypotf(block.re[i], block.im[i]) < 0.3F);
        least_kept = fminf(least_kept, block.kept[i]);
    }
    assert_true(least_kept < 0.1F);
    channelizer_destroy(channelizer);
}

static void a_segment_is_cut_out_without_aliases(void **state) {
    (void)state;
    // The second carrier would fold onto the middle of the segment.
    Band band = {192000, {-49500, -50000 + 192000 / 12.0}, 30, 0, 0};
    Channelizer *channelizer = run(&band, 2, -55000, -45000);
    assert_float_equal(channelizer_shift_hz(channelizer), -50000, 0);
    assert_int_equal(filterbank_hop(channelizer_filterbank(channelizer)), 2048);
    Carriers found = carriers_of(channelizer);
    assert_int_equal(found.count, 1);
    assert_float_equal(found.offsets_hz[0], 500, 0.5);
}

static void quantiles_pick_by_rank(void **state) {
    (void)state;
    float values[] = {5, 1, 4, 4, 9, 2, 8, 0};
    assert_float_equal(quantile(values, 8, 0), 0, 0);
    assert_float_equal(quantile(values, 8, 0.5F), 4, 0);
    assert_float_equal(quantile(values, 8, 1), 9, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_carrier_is_found_at_any_rate),
        cmocka_unit_test(noise_holds_no_carrier),
        cmocka_unit_test(keying_sidebands_are_no_carriers),
        cmocka_unit_test(stations_30_hz_apart_are_two_carriers),
        cmocka_unit_test(a_narrow_stream_keeps_its_phase_when_retuned),
        cmocka_unit_test(the_floor_is_the_noise_in_a_narrow_sample),
        cmocka_unit_test(the_floor_is_right_from_the_first_second),
        cmocka_unit_test(a_crash_is_blanked_and_said_to_be),
        cmocka_unit_test(a_segment_is_cut_out_without_aliases),
        cmocka_unit_test(quantiles_pick_by_rank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
