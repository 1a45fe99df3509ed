#include "decoder/ripeness.h"

// After a letter. Longer shows more of the carrier and of the next letter, and delays the text.
static const float LAG_DITS = 5;
static const float LEAST_LAG = 80; // samples
static const float WEAK_LAG = 160;
static const float WEAK_CLARITY = 20; // nats for each mark
// Word gaps after which anyone may be sending. A stranger's letter gaps may be stretched.
static const float PAUSE_WORDS = 1.4F;
static const float STRANGER_PAUSE_WORDS = 2.1F;
static const float PLAIN_GAP_DITS = 4.6F; // a shorter gap is surely a letter gap
static const float FINE_FIT = 1.3F;       // nats for each mark

enum {
    ENOUGH_MARKS = 9,   // to be sure of a new sender's speed
    FEW_MARKS = 6,      // do instead, if they fit very well
    ENOUGH_LETTERS = 5, // and of its spacing
};

static float pause_length(const Choice *choice) {
    const Fist *fist = &choice->reading.fist;
    bool known =
        choice->slot != STRANGER || (choice->follows && fist->space_count >= ENOUGH_LETTERS);
    return fist_length(fist, WORD_GAP) * (known ? PAUSE_WORDS : STRANGER_PAUSE_WORDS);
}

// Long gaps part either one-letter words or letters sent far apart. It takes a few to tell.
static bool shows_spacing(const Reading *reading) {
    const Path *path = &reading->path;
    for (int i = 1; i < path->count; i++) {
        int64_t gap = path_extent(path, i).down - path_extent(path, i - 1).up;
        if ((float)gap < PLAIN_GAP_DITS * fist_dit(&reading->fist)) {
            return true;
        }
    }
    return path->count > ENOUGH_LETTERS;
}

static bool is_sure(const Choice *choice, const Stretch *stretch) {
    bool known = choice->follows || choice->slot != STRANGER;
    int marks = choice->reading.path.keying.count;
    return !choice->doubtful || stretch->until - stretch->from > LONGEST_TAIL ||
           ((marks >= ENOUGH_MARKS ||
             (marks >= FEW_MARKS && choice->reading.fit > FINE_FIT * (float)marks)) &&
            (known || shows_spacing(&choice->reading)));
}

Ripeness ripeness_of(const Choice *choice, const Stretch *stretch) {
    const Path *path = &choice->reading.path;
    float pause = pause_length(choice);
    float lag = larger(LAG_DITS * fist_dit(&choice->reading.fist),
                       choice->reading.clarity < WEAK_CLARITY ? WEAK_LAG : LEAST_LAG);
    int64_t previous_up = stretch->from;
    int ripe = 0;
    for (int i = 0; i <= path->count; i++) {
        Mark next =
            i < path->count ? path_extent(path, i) : (Mark){stretch->until, stretch->until, 0};
        if ((i > 0 || choice->follows) && (float)(next.down - previous_up) > pause) {
            return (Ripeness){i, true};
        }
        ripe += i < path->count && (float)(stretch->until - next.up) >= lag;
        previous_up = next.up;
    }
    // A mark that is no Morse may yet prove to belong to the letter after it.
    while (ripe > 0 && ripe < path->count && !path->letters[ripe - 1].symbol) {
        ripe--;
    }
    return (Ripeness){is_sure(choice, stretch) ? ripe : 0, false};
}
