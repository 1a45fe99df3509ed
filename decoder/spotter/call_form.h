// The parts of a callsign: EA8/DL1ABC/P is a location, a home call and an addition.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text; // points into the call, so it is not terminated
    size_t length;    // 0 if there is no such part
} CallPart;

typedef struct {
    CallPart home;        // DL1ABC
    size_t prefix_length; // of the home call, up to its figures: 2
    size_t figure_count;  // 1, or more for a special event
    size_t suffix_length; // 3
    CallPart location;    // EA8 in EA8/DL1ABC, W7 in K1ABC/W7
    CallPart addition;    // P, QRP, B, MM and the like
    char area;            // '7' in K1ABC/7, else 0
} CallForm;

// False if the text does not have the shape of a call.
bool call_form_parse(const char *call, CallForm *form);

bool call_part_is(CallPart part, const char *text);

static inline bool is_figure(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return c >= 'A' && c <= 'Z';
}
