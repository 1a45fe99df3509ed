// A piece of one channel's narrow stream: what the channelizer hands to a decoder.
#pragma once

enum {
    NARROW_BLOCK = 32,       // samples in a block
    NARROW_NOMINAL_HZ = 250, // the real rate is within a few percent, set by the input's rate
};

// The samples are the band's own, filtered round the channel but not shifted. A carrier at `f`
// therefore appears at `f` modulo the narrow rate, and retuning a channel never breaks its phase.
typedef struct {
    float re[NARROW_BLOCK];
    float im[NARROW_BLOCK];
    float kept[NARROW_BLOCK]; // the blanker's gain, 0 to 1, already applied to the samples
    float noise;              // power per sample of the noise, clicks and splatter just now
} NarrowBlock;
