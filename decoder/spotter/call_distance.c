#include "decoder/spotter/call_distance.h"

#include <string.h>

#include "common/simd.h"
#include "decoder/spotter/call_list.h"

enum {
    MIN_SHARED = 3 // fewer characters in common are chance
};

int call_distance(const char *a, const char *b) {
    int row[CALL_MAX_LENGTH + 1];
    int length = (int)strnlen(b, CALL_MAX_LENGTH);
    for (int j = 0; j <= length; j++) {
        row[j] = j;
    }
    for (; *a; a++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int changed = diagonal + (*a != b[j - 1]);
            diagonal = row[j];
            row[j] = min_int(changed, min_int(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

bool calls_resemble(const char *a, const char *b) {
    int longer = max_int((int)strlen(a), (int)strlen(b));
    int distance = call_distance(a, b);
    int shared = longer - distance;
    return distance <= 1 ||
           (shared >= MIN_SHARED && (distance <= shared || strstr(a, b) || strstr(b, a)));
}
