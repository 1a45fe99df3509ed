#include "server/synth/truth.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

#include "server/synth/lane.h"

enum {
    // Each byte of a phrase may be a letter that is printed as a prosign.
    PRINTED_BYTES = WORDS_PHRASE_BYTES * SYMBOL_MAX_BYTES,
    LINE_COLUMNS = 96,
    JSON_DIGITS = 12,
};

static const double COPY_REACH_HZ = 60;  // beyond the station's own wandering
static const double BUSY_REACH_HZ = 350; // takes in a station's callers
static const double MISSED_PERCENT = 15; // of the spots, where there are enough to count so
static const int STATIONS_PER_FALSE_SPOT = 30;
static const double STRAY_LETTERS_PER_MINUTE = 20;

static const char *const ROLE_NAMES[] = {
    [ROLE_TALKER] = "talker", [ROLE_CQ] = "cq", [ROLE_BEACON] = "beacon", [ROLE_CALLER] = "caller"};

// Several symbols may share a code, such as "+" and <AR>, but only one of them is received.
static const char *printed_as(const Alphabet *alphabet, const Symbol *sent) {
    size_t count = 0;
    const Symbol *symbols = alphabet_symbols(alphabet, &count);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(symbols[i].code, sent->code) == 0) {
            return symbols[i].text;
        }
    }
    return sent->text;
}

static void perfect_copy(const Traffic *traffic, const PlannedOver *over,
                         char text[PRINTED_BYTES]) {
    KeyedText keying = traffic_keying(traffic, over);
    KeyedMark mark;
    char *end = text;
    *end = '\0';
    while (keyed_text_next(&keying, &mark)) {
        if (mark.starts_word && end != text) {
            *end++ = ' ';
        }
        if (mark.ends_letter) {
            end = stpcpy(end, printed_as(traffic->scene->alphabet, mark.symbol));
        }
    }
}

static double freq_hz(const Plan *plan, const Station *station) {
    return plan->scene.center_hz + station->offset_hz;
}

static void describe(const Plan *plan, const Station *station, FILE *out) {
    (void)fprintf(out, "# %s on %.1f Hz: %.1f WPM, %s, %.1f dB, fading %.2f Hz\n", station->call,
                  freq_hz(plan, station), station->fist.wpm, FIST_NAMES[station->fist_kind],
                  station->snr_db, station->fading_hz);
}

static void write_copy(const Plan *plan, const Slot *slot, FILE *out) {
    Traffic traffic = traffic_start(plan, slot);
    size_t column = LINE_COLUMNS;
    (void)fprintf(out, "copy freq=%.1f within=%.0f", freq_hz(plan, &slot->owner),
                  COPY_REACH_HZ + fabs(slot->owner.transmitter.chirp_hz) +
                      station_wander_hz(&slot->owner, plan->scene.seconds));
    // The easy copy of a loud neighbour must not make up for the errors beside it.
    if (slot->is_neighbour && plan->scene.neighbour_db > 0) {
        (void)fprintf(out, " errors=%g%%", plan->scene.errors_percent);
    }
    (void)fputc(':', out);
    while (traffic_next_round(&traffic)) {
        for (size_t i = 0; i < traffic.over_count; i++) {
            char text[PRINTED_BYTES];
            perfect_copy(&traffic, &traffic.overs[i], text);
            if (*text && column + strlen(text) >= LINE_COLUMNS) {
                (void)fputs("\n ", out);
                column = 1;
            }
            column += fprintf(out, "%s%s", *text ? " " : "", text);
        }
    }
    (void)fputc('\n', out);
}

static void write_spot(const Plan *plan, const Station *station, const char *verb, FILE *out) {
    (void)fprintf(
        out, "%s %s freq=%.1f within=%.0f kind=%s\n", verb, station->call, freq_hz(plan, station),
        COPY_REACH_HZ + station_wander_hz(station, plan->scene.seconds), ROLE_NAMES[station->role]);
}

static int times_sent(const PlannedOver *over) {
    int count = 0;
    for (const char *at = over->text; (at = strstr(at, over->station.call)); at++) {
        count++;
    }
    return count;
}

// A call that was sent only once need not be trusted, unless it is a known beacon's.
static void write_spots(const Plan *plan, const Slot *slot, FILE *out) {
    Traffic traffic = traffic_start(plan, slot);
    int owner_sent = 0;
    while (traffic_next_round(&traffic)) {
        for (size_t i = 0; i < traffic.over_count; i++) {
            const PlannedOver *over = &traffic.overs[i];
            if (slot->activity == ACTIVITY_NCDXF && times_sent(over) > 0) {
                write_spot(plan, &over->station, "spot", out);
            }
            owner_sent += over->station.role == ROLE_CALLER ? 0 : times_sent(over);
        }
    }
    if (slot->activity != ACTIVITY_NCDXF) {
        write_spot(plan, &slot->owner, owner_sent >= 2 ? "spot" : "allow", out);
    }
}

static void write_slot(const Plan *plan, const Slot *slot, FILE *out) {
    Activity activity = slot->activity;
    (void)fputc('\n', out);
    if (activity == ACTIVITY_NOT_MORSE) {
        (void)fprintf(out, "# %s on %.1f Hz: %.1f dB\n", INTRUDER_NAMES[lane_intruder_kind(slot)],
                      freq_hz(plan, &slot->owner), slot->owner.snr_db);
        return;
    }
    if (activity != ACTIVITY_NCDXF) {
        describe(plan, &slot->owner, out);
    }
    if (activity == ACTIVITY_TURNS || activity == ACTIVITY_CONTACT ||
        activity == ACTIVITY_SPEED_CHANGES) {
        describe(plan, &slot->partner, out);
    }
    if (slot->owner.role != ROLE_TALKER) {
        write_spots(plan, slot, out);
    }
    // Callers overlap, and the weakest in a contest are not meant to be copied in full.
    if (activity == ACTIVITY_RUN || activity == ACTIVITY_PILE_UP ||
        activity == ACTIVITY_CONTEST_CQ || activity == ACTIVITY_NCDXF) {
        (void)fprintf(out, "ignore freq=%.1f within=%.0f\n", freq_hz(plan, &slot->owner),
                      BUSY_REACH_HZ);
    } else {
        write_copy(plan, slot, out);
    }
}

void truth_write_expectations(const Plan *plan, FILE *out) {
    const Scene *scene = &plan->scene;
    (void)fprintf(out, "# Simulated by brass synth: scene %s, seed %llu, %g s of %s at %.0f S/s.\n",
                  scene->name, (unsigned long long)scene->seed, scene->seconds,
                  scene->audio ? "audio" : "IQ", scene->rate_hz);
    if (scene->center_hz != 0) {
        (void)fprintf(out, "# Replay it with --center %.15g.\n", scene->center_hz);
    }
    (void)fprintf(out, "max-errors %g%%\nmax-missed %g%%\nmax-other-text %.0f\n",
                  scene->errors_percent, MISSED_PERCENT,
                  ceil(STRAY_LETTERS_PER_MINUTE * scene->seconds / 60));
    // A text of the user's own may well hold a CQ.
    if (scene->activity == ACTIVITY_NOT_MORSE) {
        (void)fputs("max-other-spots 0\n", out);
    } else if (scene->activity != ACTIVITY_TEXT) {
        (void)fprintf(out, "max-other-spots %d kind=cq,beacon\n",
                      scene->stations / STATIONS_PER_FALSE_SPOT);
    }
    for (size_t i = 0; i < plan->slot_count; i++) {
        write_slot(plan, &plan->slots[i], out);
    }
}

static double rounded(double value) {
    return round(value * 1000) / 1000;
}

static json_t *letter_ends_s(const Traffic *traffic, const PlannedOver *over) {
    json_t *ends = json_array();
    KeyedText keying = traffic_keying(traffic, over);
    KeyedMark mark;
    while (keyed_text_next(&keying, &mark)) {
        if (mark.ends_letter) {
            json_array_append_new(ends, json_real(rounded(mark.up_s)));
        }
    }
    return ends;
}

static void log_over(const Plan *plan, const Traffic *traffic, const PlannedOver *over, FILE *out) {
    const Station *station = &over->station;
    char text[PRINTED_BYTES];
    perfect_copy(traffic, over, text);
    // clang-format off
    json_t *object = json_pack(
        "{sI sb ss ss sf sf sf ss sf sf sf sf ss so}",
        "slot", (json_int_t)traffic->slot->number,
        "neighbour", traffic->slot->is_neighbour,
        "call", station->call,
        "role", ROLE_NAMES[station->role],
        "freq_hz", rounded(freq_hz(plan, station)),
        "wander_hz", rounded(station_wander_hz(station, plan->scene.seconds)),
        "wpm", rounded(station->fist.wpm),
        "fist", FIST_NAMES[station->fist_kind],
        "snr_db", rounded(station->snr_db),
        "fading_hz", rounded(station->fading_hz),
        "start_s", rounded(over->start_s),
        "end_s", rounded(over->end_s),
        "text", text,
        "letter_ends_s", letter_ends_s(traffic, over));
    // clang-format on
    (void)json_dumpf(object, out, JSON_COMPACT | JSON_REAL_PRECISION(JSON_DIGITS));
    (void)fputc('\n', out);
    json_decref(object);
}

void truth_write_log(const Plan *plan, FILE *out) {
    for (size_t i = 0; i < plan->slot_count; i++) {
        Traffic traffic = traffic_start(plan, &plan->slots[i]);
        while (traffic_next_round(&traffic)) {
            for (size_t j = 0; j < traffic.over_count; j++) {
                log_over(plan, &traffic, &traffic.overs[j], out);
            }
        }
    }
}
