// Steps through a WAV or RF64 file from one data chunk to the next, and notes what lies between.
// libsndfile stops at the first data chunk, and believes a length that a crash left behind.
#pragma once

#include "server/sources/byte_stream.h"
#include "server/sources/facts.h"
#include "server/sources/sample_type.h"

#define WAV_ENDLESS INT64_MAX

enum {
    WAV_MAX_IDLE_CHUNKS = 1000 // in a row, with no samples in them
};

typedef struct {
    ByteStream *stream;
    Facts facts;
    bool has_format;
    SampleLayout layout; // no channels if the samples are compressed
    int64_t riff_end;    // where the header says that the file ends
    uint64_t long_size;  // of the data, from RF64's ds64 chunk
    int64_t chunk_start; // of the present chunk's payload
    int64_t chunk_end;   // or WAV_ENDLESS
    int idle_chunks;     // since the last samples
} WavWalk;

// False if the stream is not such a file.
bool wav_walk_start(WavWalk *walk, ByteStream *stream);

// Puts the stream at the next data chunk's samples. False if there is none.
bool wav_walk_next(WavWalk *walk);

// At a data chunk's stated end: if samples follow there and not a chunk, makes the chunk endless
// and returns true. The stream stays where it is.
bool wav_walk_extend(WavWalk *walk);
