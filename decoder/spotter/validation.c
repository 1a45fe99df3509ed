#include "decoder/spotter/validation.h"

#include <strings.h>

const char *const VALIDATION_NAMES[] = {
    [VALIDATION_NORMAL] = "normal",
    [VALIDATION_MINIMAL] = "minimal",
    [VALIDATION_AGGRESSIVE] = "aggressive",
    [VALIDATION_PARANOID] = "paranoid",
    NULL,
};

bool validation_parse(const char *name, Validation *validation, Problem *problem) {
    for (size_t i = 0; VALIDATION_NAMES[i]; i++) {
        if (strcasecmp(name, VALIDATION_NAMES[i]) == 0) {
            *validation = (Validation)i;
            return true;
        }
    }
    return problem_set(problem,
                       "\"%s\" is not a validation level; use minimal, normal, aggressive or "
                       "paranoid",
                       name);
}

const char *validation_name(Validation validation) {
    return VALIDATION_NAMES[validation];
}
