#include "server/practice/rhythm.h"

#include <math.h>
#include <stdlib.h>

#include "proto/keying.h"

static const double BOUNCE_S = 0.008;     // anything shorter is the contact's, not the sender's
static const double PAUSE_S = 3;          // anything longer is a rest, or tuning
static const double DISTINCT_RATIO = 1.8; // two kinds of length differ by at least this
static const double LEAST_LETTER_GAP_DITS = 2;
static const double LEAST_WORD_GAP_DITS = 5;

enum {
    LEAST_MARKS = 3
};

// In rising order.
typedef struct {
    const double *seconds;
    size_t count;
} Run;

void rhythm_add(Rhythm *rhythm, bool mark, double seconds) {
    Lengths *lengths = mark ? &rhythm->marks : &rhythm->gaps;
    if (seconds >= BOUNCE_S && seconds <= PAUSE_S) {
        lengths->seconds[lengths->count++ % RHYTHM_MEMORY] = seconds;
    }
}

static int compare(const void *one, const void *other) {
    double difference = *(const double *)one - *(const double *)other;
    return (difference > 0) - (difference < 0);
}

static Run sort(Lengths *lengths) {
    size_t count = lengths->count < RHYTHM_MEMORY ? lengths->count : RHYTHM_MEMORY;
    qsort(lengths->seconds, count, sizeof *lengths->seconds, compare);
    return (Run){lengths->seconds, count};
}

static Run head(Run run, size_t count) {
    return (Run){run.seconds, count};
}

static Run tail(Run run, size_t from) {
    return (Run){run.seconds + from, run.count - from};
}

static double median(Run run) {
    return run.count ? (run.seconds[(run.count - 1) / 2] + run.seconds[run.count / 2]) / 2 : 0;
}

static size_t count_below(Run run, double seconds) {
    size_t count = 0;
    while (count < run.count && run.seconds[count] < seconds) {
        count++;
    }
    return count;
}

static double mean_log(Run run) {
    double sum = 0;
    for (size_t i = 0; i < run.count; i++) {
        sum += log(run.seconds[i]);
    }
    return sum / run.count;
}

// How many are of the shorter kind. If all are of one kind, `usual_limit_s` says which.
static size_t count_short(Run run, double usual_limit_s) {
    size_t best = 0;
    double best_spread = 0;
    for (size_t split = 1; split < run.count; split++) {
        double apart = mean_log(tail(run, split)) - mean_log(head(run, split));
        double spread = apart * apart * split * (run.count - split);
        if (spread > best_spread) {
            best_spread = spread;
            best = split;
        }
    }
    if (best > 0 && median(tail(run, best)) >= DISTINCT_RATIO * median(head(run, best))) {
        return best;
    }
    return median(run) < usual_limit_s ? run.count : 0;
}

RhythmReport rhythm_report(const Rhythm *rhythm) {
    Rhythm sorted = *rhythm;
    Run marks = sort(&sorted.marks);
    Run gaps = sort(&sorted.gaps);
    if (marks.count < LEAST_MARKS || gaps.count == 0) {
        return (RhythmReport){0};
    }
    size_t dits = count_short(marks, DISTINCT_RATIO * gaps.seconds[0]);
    double dit_s = dits ? median(head(marks, dits)) : median(marks) / 3;
    size_t inner = count_below(gaps, LEAST_LETTER_GAP_DITS * dit_s);
    Run outer = tail(gaps, inner);
    size_t letters = count_short(outer, LEAST_WORD_GAP_DITS * dit_s);
    return (RhythmReport){
        .wpm = SENDING_DIT_S_AT_1_WPM / dit_s,
        .dah = median(tail(marks, dits)) / dit_s,
        .element_gap = median(head(gaps, inner)) / dit_s,
        .letter_gap = median(head(outer, letters)) / dit_s,
        .word_gap = median(tail(outer, letters)) / dit_s,
    };
}
