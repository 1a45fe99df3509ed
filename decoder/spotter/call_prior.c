#include "decoder/spotter/call_prior.h"

#include <math.h>
#include <string.h>

#include "decoder/spotter/beacons.h"
#include "decoder/spotter/call_form.h"
#include "decoder/spotter/countries.h"

// The stations that a full list holds. Higher "corrects" more unlisted calls into listed ones.
#define LISTED_SHARE 0.75
// A shorter list speaks for fewer stations, so that each of its calls counts no more.
#define FULL_LIST_CALLS 40000.0
// The unlisted calls that start as listed ones do; the rest may start in any legal way.
#define USUAL_STEM_SHARE 0.85
// Higher finds these in worse copy, and in more calls that are only like them.
#define WATCHED_PRIOR 1e-4
#define NCDXF_PRIOR 1e-2
// Above that of the shortest unlisted calls, such as K1A.
#define MOST_UNLISTED 2e-5
// For a prefix that the country file gives to nobody.
#define UNALLOCATED 0.02
// For each figure after the first, as in DL650KR: one call in 150, and ten figures to choose from.
#define EXTRA_FIGURE 7e-4
// For a prefix such as D4 with no figure after it.
#define NO_FIGURE 0.3
// The calls that are sent with a location, before or after.
#define AWAY_SHARE 0.02

static size_t stem_length(const CallForm *form) {
    return form->home.length - form->suffix_length;
}

void call_prior_init(CallPrior *prior, const SpotterSettings *settings) {
    double count = (double)call_list_count(settings->known);
    *prior = (CallPrior){
        .known = settings->known,
        .watched = settings->watched,
        .countries = settings->countries,
        .listed = LISTED_SHARE / fmax(count, FULL_LIST_CALLS),
        .list_weight = fmin(count / FULL_LIST_CALLS, 1),
    };
    size_t cursor = 0;
    for (const char *call; (call = call_list_next(prior->known, &cursor));) {
        CallForm form;
        CallText stem;
        if (call_form_parse(call, &form) &&
            call_text_set(&stem, form.home.text, stem_length(&form))) {
            uint32_t seen = call_table_get(&prior->stems, stem.text, stem_length(&form));
            call_table_put(&prior->stems, &stem, seen + 1);
        }
    }
}

void call_prior_release(CallPrior *prior) {
    call_table_clear(&prior->stems);
}

// Each shape's share of the calls on the air, over the number of prefixes of that shape.
static double prefix_chance(const char *text, size_t length) {
    if (length == 1) {
        return 0.27 / 9;
    }
    if (length > 2) {
        return 1e-4 / (8 * 26 * 26);
    }
    if (is_figure(text[0])) {
        return 0.02 / (8 * 26);
    }
    return is_figure(text[1]) ? 0.02 / (16 * 8) : 0.69 / (25 * 26);
}

static double allocation(const CallPrior *prior, CallPart part) {
    bool allocated =
        !prior->countries || countries_know_prefix(prior->countries, part.text, part.length);
    return allocated ? 1 : UNALLOCATED;
}

static double stem_chance(const CallPrior *prior, const CallForm *form) {
    double legal = prefix_chance(form->home.text, form->prefix_length) * 0.1;
    legal *= form->figure_count ? allocation(prior, form->home) : NO_FIGURE;
    for (size_t i = 1; i < form->figure_count; i++) {
        legal *= i == 1 ? EXTRA_FIGURE : 0.03;
    }
    double usual_share = USUAL_STEM_SHARE * prior->list_weight;
    double seen = call_table_get(&prior->stems, form->home.text, stem_length(form));
    return (1 - usual_share) * legal + USUAL_STEM_SHARE * seen * prior->listed / LISTED_SHARE;
}

static double suffix_chance(const CallForm *form) {
    static const double USUAL[] = {0, 0.08, 0.32, 0.6, 2e-3, 3e-4, 2e-4};
    static const double SPECIAL_EVENT[] = {0, 0.2, 0.25, 0.3, 0.15, 0.06, 0.04};
    double chance = (form->figure_count > 1 ? SPECIAL_EVENT : USUAL)[form->suffix_length];
    for (size_t i = 0; i < form->suffix_length; i++) {
        chance *= 1.0 / 26;
    }
    return chance;
}

static double addition_chance(CallPart addition) {
    if (call_part_is(addition, "P")) {
        return 0.03;
    }
    if (call_part_is(addition, "B") || call_part_is(addition, "QRP")) {
        return 0.01;
    }
    return addition.length > 1 || strchr("AM", addition.text[0]) ? 1e-3 : 5e-5;
}

static double location_chance(const CallPrior *prior, CallPart location) {
    size_t prefix = location.length > 1 && !strchr("BFGIKMNRW", location.text[0]) ? 2 : 1;
    prefix += prefix == 1 && location.length > 1 && is_letter(location.text[1]);
    double chance = AWAY_SHARE * prefix_chance(location.text, prefix) * allocation(prior, location);
    for (size_t i = prefix; i < location.length; i++) {
        chance *= i == prefix && is_figure(location.text[i]) ? 0.1 : 2e-3;
    }
    return chance;
}

static double listing(const CallPrior *prior, const char *call) {
    return (call_list_has(prior->known, call) ? prior->listed : 0) +
           (call_list_has(prior->watched, call) ? WATCHED_PRIOR : 0);
}

static double home_listing(const CallPrior *prior, const CallForm *form) {
    CallText home;
    return call_text_set(&home, form->home.text, form->home.length) ? listing(prior, home.text) : 0;
}

double call_prior_of(const CallPrior *prior, const char *call, double freq_hz) {
    CallForm form;
    if (!call_form_parse(call, &form)) {
        // Some special events break every rule of form.
        return listing(prior, call);
    }
    if (beacon_is_ncdxf_frequency(freq_hz) && beacon_is_ncdxf_call(call)) {
        return NCDXF_PRIOR;
    }
    double unlisted = 1 - LISTED_SHARE * prior->list_weight;
    double chance =
        unlisted * stem_chance(prior, &form) * suffix_chance(&form) + home_listing(prior, &form);
    if (form.home.length == strlen(call)) {
        return chance;
    }
    chance *= form.area ? 1e-3 : 1;
    chance *= form.addition.length ? addition_chance(form.addition) : 1;
    chance *= form.location.length ? location_chance(prior, form.location) : 1;
    return chance + listing(prior, call);
}

double call_prior_most(const CallPrior *prior, double freq_hz) {
    if (beacon_is_ncdxf_frequency(freq_hz)) {
        return NCDXF_PRIOR;
    }
    return MOST_UNLISTED + prior->listed + (prior->watched ? WATCHED_PRIOR : 0);
}

bool call_prior_is_listed(const CallPrior *prior, const char *call) {
    return call_list_covers(prior->known, call) || call_list_covers(prior->watched, call);
}
