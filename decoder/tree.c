#include "decoder/tree.h"

#include <math.h>

#include "common/simd.h"

// A code's number is a 1, then a bit for each element.
enum {
    CODES = 2 * TREE_MAX_LANES
};

static int number_of(const char *code) {
    int number = 1;
    for (; *code; code++) {
        number = 2 * number + (*code == '-');
    }
    return number;
}

static float log_share(float weight, float total) {
    return weight > 0 ? logf(weight / total) : NEVER;
}

void tree_grow(Tree *tree, const Alphabet *alphabet) {
    size_t count = 0;
    const Symbol *symbols = alphabet_symbols(alphabet, &count);
    const Symbol *ends[CODES] = {0};
    float through[CODES] = {0}; // weight of the symbols that start with each code
    for (size_t i = 0; i < count; i++) {
        ends[number_of(symbols[i].code)] = &symbols[i];
        for (int number = number_of(symbols[i].code); number > 0; number /= 2) {
            through[number] += symbols[i].weight;
        }
    }
    int numbers[TREE_MAX_LANES];
    int lane_of[TREE_MAX_LANES] = {0};
    int used = 0;
    for (int number = 1; number < TREE_MAX_LANES; number++) {
        if (through[2 * number] + through[2 * number + 1] > 0) {
            lane_of[number] = used;
            numbers[used++] = number;
        }
    }
    tree->lanes = whole_lanes(used);
    for (int lane = 0; lane < tree->lanes; lane++) {
        int number = lane < used ? numbers[lane] : 0;
        tree->stem[lane] = number % 2 * tree->lanes + lane_of[number / 2];
        tree->onward[lane] =
            log_share(number > 1 ? through[2 * number] + through[2 * number + 1] : 0, through[1]);
        for (int dah = 0; dah < 2; dah++) {
            int branch = dah * tree->lanes + lane;
            const Symbol *symbol = number ? ends[2 * number + dah] : NULL;
            tree->symbols[branch] = symbol;
            tree->ending[branch] = log_share(symbol ? symbol->weight : 0, through[1]);
            tree->passing[branch] = log_share(number ? through[2 * number + dah] : 0, through[1]);
        }
    }
}
