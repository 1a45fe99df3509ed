#include "server/commands/band_plan.h"

#include "common/memory.h"

// Each mode is known by its upper-sideband dial frequency, and lies above it.
#define FT8(dial_khz)                                                                              \
    { (dial_khz) * 1e3, (dial_khz)*1e3 + 3000 }
#define FT4(dial_khz) FT8(dial_khz)
#define WSPR(dial_khz)                                                                             \
    { (dial_khz) * 1e3 + 1400, (dial_khz)*1e3 + 1600 }

// Only these, not whole data sub-bands: contest Morse runs far into those.
static const FrequencyRange DATA_SEGMENTS[] = {
    FT8(1840),  WSPR(1836.6),                // 160 m
    FT8(3573),  FT4(3575),    WSPR(3568.6),  // 80 m
    FT8(5357),  WSPR(5287.2),                // 60 m
    FT8(7074),  FT4(7047.5),  WSPR(7038.6),  // 40 m
    FT8(10136), FT4(10140),   WSPR(10138.7), // 30 m
    FT8(14074), FT4(14080),   WSPR(14095.6), // 20 m
    FT8(18100), FT4(18104),   WSPR(18104.6), // 17 m
    FT8(21074), FT4(21140),   WSPR(21094.6), // 15 m
    FT8(24915), FT4(24919),   WSPR(24924.6), // 12 m
    FT8(28074), FT4(28180),   WSPR(28124.6), // 10 m
    FT8(50313), FT4(50318),   WSPR(50293),   // 6 m
};

const FrequencyRange *band_plan_data_segments(size_t *count) {
    *count = COUNT_OF(DATA_SEGMENTS);
    return DATA_SEGMENTS;
}
