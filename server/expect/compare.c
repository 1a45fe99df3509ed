#include "server/expect/compare.h"

#include <stdbool.h>
#include <stdlib.h>

#include "common/memory.h"

enum {
    ROW_COLUMNS = 80,
    MAX_ROWS = 3,
    WINDOW = 4 * ROW_COLUMNS, // letters lined up at once: a longer lost run is shown as changes
    GAP = '_',
};

typedef struct {
    uint32_t errors;
    uint32_t start; // in the copy, of the match that ends here
} Cell;

typedef struct {
    uint32_t expected[ROW_COLUMNS];
    uint32_t copied[ROW_COLUMNS];
    uint32_t marks[ROW_COLUMNS];
    size_t columns;
    size_t marked_columns; // up to the last difference; 0 if there is none
} Row;

static Cell better(Cell a, Cell b) {
    return b.errors < a.errors ? b : a;
}

static PassageMatch search(const Letters *expected, const Letters *copy, bool anywhere) {
    Cell *column = allocate(expected->count + 1, sizeof *column);
    for (size_t i = 0; i <= expected->count; i++) {
        column[i].errors = i;
    }
    PassageMatch best = {.errors = expected->count};
    for (size_t j = 0; j < copy->count; j++) {
        Cell diagonal = column[0];
        column[0] = anywhere ? (Cell){.start = j + 1} : (Cell){.errors = j + 1};
        for (size_t i = 0; i < expected->count; i++) {
            Cell skipped = better(column[i], column[i + 1]);
            skipped.errors++;
            diagonal.errors += expected->at[i] != copy->at[j];
            Cell cell = better(diagonal, skipped);
            diagonal = column[i + 1];
            column[i + 1] = cell;
        }
        Cell last = column[expected->count];
        if (!anywhere || last.errors < best.errors) {
            best = (PassageMatch){last.errors, last.start, j + 1 - last.start};
        }
    }
    free(column);
    return best;
}

size_t compare_whole(const Letters *expected, const Letters *copy) {
    return search(expected, copy, false).errors;
}

PassageMatch compare_find(const Letters *passage, const Letters *copy) {
    return search(passage, copy, true);
}

typedef uint16_t Costs[WINDOW + 1][WINDOW + 1];

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// The cost from each pair of places to the end of both windows.
static void fill_costs(const Letters *expected, const Letters *copy, Costs costs) {
    for (size_t i = expected->count + 1; i-- > 0;) {
        for (size_t j = copy->count + 1; j-- > 0;) {
            if (i == expected->count || j == copy->count) {
                costs[i][j] = expected->count - i + copy->count - j;
            } else {
                costs[i][j] = least(costs[i + 1][j + 1] + (expected->at[i] != copy->at[j]),
                                    1 + least(costs[i + 1][j], costs[i][j + 1]));
            }
        }
    }
}

// Lines up the start of both texts, and takes what it used off them.
static Row take_row(Letters *expected, Letters *copy, Costs costs) {
    Letters above = letters_part(expected, 0, WINDOW);
    Letters below = letters_part(copy, 0, WINDOW);
    fill_costs(&above, &below, costs);
    Row row = {0};
    size_t i = 0;
    size_t j = 0;
    for (; row.columns < ROW_COLUMNS && (i < above.count || j < below.count); row.columns++) {
        bool both = i < above.count && j < below.count;
        bool same = both && above.at[i] == below.at[j];
        bool paired = both && costs[i][j] == costs[i + 1][j + 1] + !same;
        bool lost = !paired && i < above.count && costs[i][j] == costs[i + 1][j] + 1;
        row.expected[row.columns] = paired || lost ? above.at[i++] : GAP;
        row.copied[row.columns] = lost ? GAP : below.at[j++];
        row.marks[row.columns] = paired && same ? ' ' : '^';
        row.marked_columns = paired && same ? row.marked_columns : row.columns + 1;
    }
    *expected = letters_part(expected, i, SIZE_MAX);
    *copy = letters_part(copy, j, SIZE_MAX);
    return row;
}

static void print_line(const char *label, Letters letters, FILE *out) {
    (void)fprintf(out, "    %-10s", label);
    letters_print(&letters, out);
    (void)fputc('\n', out);
}

void compare_print(const Letters *expected, const Letters *copy, FILE *out) {
    Costs *costs = allocate(1, sizeof *costs);
    Letters expected_rest = *expected;
    Letters copy_rest = *copy;
    int rows = 0;
    while (expected_rest.count > 0 || copy_rest.count > 0) {
        Row row = take_row(&expected_rest, &copy_rest, *costs);
        if (row.marked_columns == 0) {
            continue;
        }
        if (rows++ == MAX_ROWS) {
            (void)fputs("    ...\n", out);
            break;
        }
        print_line("expected", (Letters){.at = row.expected, .count = row.columns}, out);
        print_line("copied", (Letters){.at = row.copied, .count = row.columns}, out);
        print_line("", (Letters){.at = row.marks, .count = row.marked_columns}, out);
    }
    free(costs);
}
