// The names of the validation levels.
#pragma once

#include "common/problem.h"
#include "decoder/spotter/spotter.h"

// By level, and then NULL.
extern const char *const VALIDATION_NAMES[];

// Takes minimal, normal, aggressive or paranoid, in either case.
bool validation_parse(const char *name, Validation *validation, Problem *problem);

// In lower case.
const char *validation_name(Validation validation);
