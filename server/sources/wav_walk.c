#include "server/sources/wav_walk.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/sources/wav_tags.h"

enum {
    RIFF_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8,
    FORMAT_BYTES = 16,
    REAL_TAG_OFFSET = 24, // in an extensible format chunk
    TAG_INTEGER = 1,
    TAG_FLOAT = 3,
    TAG_EXTENSIBLE = 0xFFFE,
    DS64_DATA_OFFSET = 8,
    MAX_TRAILER_BYTES = 512, // so little after the data is a tag or padding, and not lost samples
};

static const int64_t SIZE_WRAP = (int64_t)1 << 32;
static const uint64_t MAX_LONG_SIZE = (uint64_t)1 << 60;

static bool is_id(const uint8_t *id, const char *name) {
    return memcmp(id, name, 4) == 0;
}

bool wav_walk_start(WavWalk *walk, ByteStream *stream) {
    uint8_t header[RIFF_HEADER_BYTES];
    byte_stream_seek(stream, 0);
    if (byte_stream_read(stream, header, sizeof header) != sizeof header ||
        !(is_id(header, "RIFF") || is_id(header, "RF64") || is_id(header, "BW64")) ||
        !is_id(header + 8, "WAVE")) {
        return false;
    }
    *walk = (WavWalk){.stream = stream,
                      .riff_end = CHUNK_HEADER_BYTES + (int64_t)little_endian(header + 4, 4),
                      .chunk_start = RIFF_HEADER_BYTES,
                      .chunk_end = RIFF_HEADER_BYTES};
    return true;
}

static void read_format(WavWalk *walk, const uint8_t *payload, size_t size) {
    if (size < FORMAT_BYTES || walk->has_format) {
        return;
    }
    walk->has_format = true;
    uint64_t tag = little_endian(payload, 2);
    if (tag == TAG_EXTENSIBLE && size >= REAL_TAG_OFFSET + 2) {
        tag = little_endian(payload + REAL_TAG_OFFSET, 2);
    }
    int channels = (int)little_endian(payload + 2, 2);
    walk->facts.rate_hz.value = (double)little_endian(payload + 4, 4);
    int bytes = ((int)little_endian(payload + 14, 2) + 7) / 8;
    // Some programs keep 24 bits in four bytes, and only the frame's size shows it.
    bytes += bytes == 3 && (int)little_endian(payload + 12, 2) == 4 * channels;
    if (tag == TAG_INTEGER && bytes >= 1 && bytes <= 4) {
        SampleEncoding encoding = bytes == 1 ? SAMPLE_UNSIGNED : SAMPLE_SIGNED;
        walk->layout = (SampleLayout){channels, {.encoding = encoding, .bytes = bytes}};
    } else if (tag == TAG_FLOAT && (bytes == 4 || bytes == 8)) {
        walk->layout = (SampleLayout){channels, {.encoding = SAMPLE_FLOAT, .bytes = bytes}};
    }
}

static void read_long_sizes(WavWalk *walk, const uint8_t *payload, size_t size) {
    if (size >= DS64_DATA_OFFSET + sizeof(uint64_t)) {
        walk->riff_end = CHUNK_HEADER_BYTES + (int64_t)(little_endian(payload, 8) % MAX_LONG_SIZE);
        walk->long_size = little_endian(payload + DS64_DATA_OFFSET, 8) % MAX_LONG_SIZE;
    }
}

static void read_other_chunk(WavWalk *walk, const uint8_t *id, uint64_t stated_size) {
    if (is_id(id, "kiwi")) {
        walk->facts.use = CHANNELS_IQ;
    }
    if (!is_id(id, "fmt ") && !is_id(id, "ds64") && !wav_tags_wanted(id)) {
        return;
    }
    size_t size = stated_size < WAV_TAG_MAX_BYTES ? (size_t)stated_size : WAV_TAG_MAX_BYTES;
    uint8_t *payload = allocate(size + 1, 1);
    size = byte_stream_read(walk->stream, payload, size);
    if (is_id(id, "fmt ")) {
        read_format(walk, payload, size);
    } else if (is_id(id, "ds64")) {
        read_long_sizes(walk, payload, size);
    } else {
        wav_tags_read(id, payload, size, &walk->facts);
    }
    free(payload);
}

static int64_t data_size(const WavWalk *walk, uint64_t stated_size) {
    if (stated_size == UINT32_MAX && walk->long_size > 0) {
        return (int64_t)walk->long_size;
    }
    // Past 4 GB, some programs let the size wrap round.
    int64_t beyond = byte_stream_size(walk->stream) - walk->chunk_start - (int64_t)stated_size;
    return (int64_t)stated_size + (beyond > 0 ? beyond / SIZE_WRAP * SIZE_WRAP : 0);
}

// Reads the header that follows the present chunk, and returns how many of its bytes there are.
static size_t read_next_header(WavWalk *walk, uint8_t header[CHUNK_HEADER_BYTES]) {
    if (walk->chunk_end == WAV_ENDLESS || !byte_stream_skip_to(walk->stream, walk->chunk_end)) {
        return 0;
    }
    size_t count = byte_stream_read(walk->stream, header, CHUNK_HEADER_BYTES);
    // An odd chunk should be padded, but not every writer does so.
    if (count == CHUNK_HEADER_BYTES && (walk->chunk_end - walk->chunk_start) % 2 &&
        !isalpha(header[0])) {
        byte_stream_seek(walk->stream, walk->chunk_end + 1);
        count = byte_stream_read(walk->stream, header, CHUNK_HEADER_BYTES);
    }
    return count;
}

bool wav_walk_next(WavWalk *walk) {
    uint8_t header[CHUNK_HEADER_BYTES];
    while (++walk->idle_chunks <= WAV_MAX_IDLE_CHUNKS &&
           read_next_header(walk, header) == sizeof header) {
        uint64_t size = little_endian(header + 4, 4);
        walk->chunk_start = byte_stream_tell(walk->stream);
        if (is_id(header, "data")) {
            walk->chunk_end = walk->chunk_start + data_size(walk, size);
            walk->idle_chunks =
                size >= sample_layout_frame_bytes(walk->layout) ? 0 : walk->idle_chunks;
            return true;
        }
        walk->chunk_end = walk->chunk_start + (int64_t)size;
        read_other_chunk(walk, header, size);
    }
    return false;
}

// Samples may happen to spell a name, but hardly a length that fits as well.
static bool is_chunk_header(const WavWalk *walk, const uint8_t header[CHUNK_HEADER_BYTES]) {
    if (is_id(header, "data") || is_id(header, "kiwi") || wav_tags_wanted(header) ||
        memcmp(header, "ID3", 3) == 0) {
        return true;
    }
    for (int i = 0; i < 4; i++) {
        if (!isalnum(header[i]) && header[i] != ' ' && header[i] != '_') {
            return false;
        }
    }
    int64_t end = byte_stream_tell(walk->stream) + (int64_t)little_endian(header + 4, 4);
    int64_t size = byte_stream_size(walk->stream);
    return end <= (size == BYTE_STREAM_UNKNOWN_SIZE ? walk->riff_end : size);
}

bool wav_walk_extend(WavWalk *walk) {
    int64_t position = byte_stream_tell(walk->stream);
    int64_t size = byte_stream_size(walk->stream);
    bool only_trailer = size != BYTE_STREAM_UNKNOWN_SIZE && walk->chunk_end > walk->chunk_start &&
                        size - walk->chunk_end <= MAX_TRAILER_BYTES;
    uint8_t header[CHUNK_HEADER_BYTES];
    bool extended = !only_trailer && read_next_header(walk, header) == sizeof header &&
                    !is_chunk_header(walk, header);
    byte_stream_seek(walk->stream, position);
    if (extended) {
        walk->chunk_end = WAV_ENDLESS;
    }
    return extended;
}
