// Finds sections and keys by the names that people type, and guesses what a wrong name meant.
#pragma once

#include "server/config/table.h"

// Letter case does not count, and "_" is "-". NULL if there is none, with the likely fix.
const char *names_find_section(const char *name, Problem *problem);

// `section` is NULL before the first one.
const Setting *names_find_key(const char *section, const char *key, Problem *problem);
