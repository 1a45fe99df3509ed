// Reads a stretch of a stream under one guess at who is sending. A reader is working memory only:
// one serves every channel on its thread.
#pragma once

#include "decoder/carrier.h"
#include "decoder/path.h"

typedef struct {
    const Stream *stream;
    int64_t from;
    int64_t until;
    const Keying *settled; // the sender's marks up to `from`; NULL if a pause came before
    int64_t settled_from;  // how far back those show the same carrier
    bool faint;            // the signal is near the limit
} Stretch;

typedef struct {
    Path path;
    Letter letters[PATH_LETTERS]; // symbol, confidence and alternatives only
    float fits[PATH_LETTERS];     // nats by which each beats keying with no rhythm
    float powers[PATH_LETTERS];   // key-down, on the stream's scale
    float fit;                    // of the whole path
    float clarity;                // nats of evidence for each mark
    float excess_noise;           // see evidence_excess_noise()
    double freq_hz;               // the carrier, measured again
    bool unsteady;                // its phase could not be followed
    bool moved;                   // that is far from where it was read
    Fist fist;                    // as it was before this stretch
} Reading;

typedef struct Reader Reader;

Reader *reader_create(const Alphabet *alphabet);
void reader_destroy(Reader *reader);

// False if the stretch holds no carrier of this channel's.
bool reader_find_carrier(Reader *reader, const Stretch *stretch, double *freq_hz);

// With a fist that is known.
void reader_follow(Reader *reader, const Stretch *stretch, double freq_hz, const Fist *fist,
                   Reading *reading);

// With any fist from 5 to 70 WPM. False if nothing like Morse is there.
bool reader_explore(Reader *reader, const Stretch *stretch, double freq_hz, Reading *reading);
