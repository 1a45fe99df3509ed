#include "server/text/spelling.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_NAME_BYTES = 40, // a longer name is near nothing
    LETTERS_PER_EDIT = 3,
};

static int folded(char letter) {
    return letter == '_' ? '-' : tolower((unsigned char)letter);
}

static int least(int a, int b) {
    return a < b ? a : b;
}

// Letters added, dropped, changed or swapped with a neighbour; INT_MAX if they cannot be
// fewer than `bound`.
static int count_edits(const char *one, const char *other, int bound) {
    int rows = (int)strnlen(one, MAX_NAME_BYTES);
    int columns = (int)strnlen(other, MAX_NAME_BYTES);
    if (rows == MAX_NAME_BYTES || columns == MAX_NAME_BYTES || abs(rows - columns) >= bound) {
        return INT_MAX;
    }
    int edits[MAX_NAME_BYTES][MAX_NAME_BYTES] = {{0}};
    for (int j = 0; j <= columns; j++) {
        edits[0][j] = j;
    }
    for (int i = 1; i <= rows; i++) {
        edits[i][0] = i;
        int fewest = i;
        for (int j = 1; j <= columns; j++) {
            edits[i][j] = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + (folded(one[i - 1]) != folded(other[j - 1])));
            if (i > 1 && j > 1 && folded(one[i - 1]) == folded(other[j - 2]) &&
                folded(one[i - 2]) == folded(other[j - 1])) {
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
            }
            fewest = least(fewest, edits[i][j]);
        }
        if (fewest >= bound) {
            return INT_MAX;
        }
    }
    return edits[rows][columns];
}

Guess spelling_start(const char *typed) {
    return (Guess){.typed = typed,
                   .edits = (int)strnlen(typed, MAX_NAME_BYTES) / LETTERS_PER_EDIT + 1};
}

bool spelling_offer(Guess *guess, const char *name) {
    int edits = count_edits(guess->typed, name, guess->edits);
    if (edits >= guess->edits) {
        return false;
    }
    *guess = (Guess){.typed = guess->typed, .best = name, .exact = edits == 0, .edits = edits};
    return true;
}

bool spelling_is_same(const char *one, const char *other) {
    while (*one && folded(*one) == folded(*other)) {
        one++;
        other++;
    }
    return !*one && !*other;
}
