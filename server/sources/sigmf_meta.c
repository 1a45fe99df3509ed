#include "server/sources/sigmf_meta.h"

#include <ctype.h>
#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/memory.h"
#include "proto/json_text.h"
#include "proto/utc.h"
#include "server/sources/pattern.h"
#include "server/sources/time_stamp.h"
#include "server/text/text_file.h"

// More is a wrong index, and would take hours to play.
static const double MAX_LOST_SAMPLES = 1e13;

static const double MAX_SKIPPED_BYTES = 1e12;

// Such as "cf32_le", "ru16_be" or "ci8".
static bool parse_datatype(const char *datatype, SampleLayout *layout) {
    PatternMatch match;
    if (!pattern_find("^([cr])(f32|f64|[iu]8|[iu]16|[iu]32)(_le|_be)?$", datatype, &match)) {
        return false;
    }
    int kind = tolower((unsigned char)match.groups[1][0]);
    int bytes = (int)strtol(match.groups[1] + 1, NULL, 10) / 8;
    SampleEncoding unsigned_kind = bytes == 1 ? SAMPLE_DONGLE : SAMPLE_UNSIGNED;
    *layout = (SampleLayout){.channels = strcasecmp(match.groups[0], "c") == 0 ? 2 : 1,
                             .type = {.encoding = kind == 'f'   ? SAMPLE_FLOAT
                                                  : kind == 'i' ? SAMPLE_SIGNED
                                                                : unsigned_kind,
                                      .bytes = bytes,
                                      .big_endian = strcasecmp(match.groups[2], "_be") == 0}};
    return true;
}

static bool read_byte_count(const json_t *object, const char *key, int64_t *count,
                            Problem *problem) {
    double bytes = json_get_number(object, key);
    if (bytes < 0 || bytes > MAX_SKIPPED_BYTES) {
        return problem_set(problem, "has a wrong %s; correct or remove it", key);
    }
    *count = (int64_t)bytes;
    return true;
}

static bool read_global(const json_t *global, SigmfMeta *meta, Problem *problem) {
    const char *datatype = json_string_value(json_object_get(global, "core:datatype"));
    if (!datatype) {
        return problem_set(problem, "has no core:datatype, so it is not SigMF metadata");
    }
    if (!parse_datatype(datatype, &meta->layout)) {
        return problem_set(problem, "has samples of type %.20s; convert them to cf32_le or ci16_le",
                           datatype);
    }
    double channels = json_get_number(global, "core:num_channels");
    meta->paired_reals = channels == 2 && meta->layout.channels == 1;
    if (channels > 1 && !meta->paired_reals) {
        return problem_set(problem, "describes several channels; extract one");
    }
    meta->layout.channels += meta->paired_reals;
    const char *dataset = json_string_value(json_object_get(global, "core:dataset"));
    if (dataset && (strchr(dataset, '/') || strlen(dataset) >= sizeof meta->dataset)) {
        return problem_set(problem, "has a core:dataset outside its folder; give just the name");
    }
    (void)snprintf(meta->dataset, sizeof meta->dataset, "%s", dataset ? dataset : "");
    meta->rate_hz = json_get_number(global, "core:sample_rate");
    meta->simulated = json_is_true(json_object_get(global, "brass:simulated"));
    return read_byte_count(global, "core:trailing_bytes", &meta->trailing_bytes, problem);
}

static double read_datetime(const json_t *capture) {
    const char *text = json_string_value(json_object_get(capture, "core:datetime"));
    TimeStamp stamp;
    return text && time_stamp_find(text, &stamp) ? time_stamp_seconds(&stamp, true) : 0;
}

// `origin` is how far the first capture's index is ahead: what came before the file is no gap.
static bool read_capture(const json_t *capture, double offset, SigmfMeta *meta, double *origin,
                         Problem *problem) {
    bool first = meta->capture_count == 0;
    SigmfCapture last = first ? (SigmfCapture){0} : meta->captures[meta->capture_count - 1];
    double start = json_get_number(capture, "core:sample_start") - offset;
    double lost = (double)last.lost_before;
    if (json_object_get(capture, "core:global_index")) {
        double ahead = json_get_number(capture, "core:global_index") - start;
        *origin = first ? ahead : *origin;
        lost = ahead - *origin;
    }
    if (start < (double)last.sample_start || start >= (double)INT64_MAX ||
        !(lost >= (double)last.lost_before && lost <= MAX_LOST_SAMPLES)) {
        return problem_set(problem,
                           "has a wrong core:sample_start or core:global_index in "
                           "capture %zu",
                           meta->capture_count + 1);
    }
    int64_t header_bytes = 0;
    if (!read_byte_count(capture, "core:header_bytes", &header_bytes, problem)) {
        return false;
    }
    double center_hz = json_get_number(capture, "core:frequency");
    if (first) {
        meta->center_hz = center_hz;
    } else if (center_hz != 0 && center_hz != meta->center_hz) {
        return problem_set(problem, "changes frequency at sample %.0f; split it there", start);
    }
    meta->captures[meta->capture_count++] =
        (SigmfCapture){.sample_start = (uint64_t)start,
                       .lost_before = (uint64_t)lost,
                       .utc_s = first ? read_datetime(capture) : 0,
                       .header_bytes = header_bytes};
    return true;
}

static bool read_captures(const json_t *root, SigmfMeta *meta, Problem *problem) {
    const json_t *captures = json_object_get(root, "captures");
    if (json_array_size(captures) > SIGMF_MAX_CAPTURES) {
        return problem_set(problem, "has over %d captures; split it", SIGMF_MAX_CAPTURES);
    }
    meta->captures = allocate(json_array_size(captures), sizeof *meta->captures);
    // In one part of a longer recording, indices count from core:offset, unless its writer forgot.
    double offset = json_get_number(json_object_get(root, "global"), "core:offset");
    offset =
        offset <= json_get_number(json_array_get(captures, 0), "core:sample_start") ? offset : 0;
    double origin = 0;
    for (size_t i = 0; i < json_array_size(captures); i++) {
        if (!read_capture(json_array_get(captures, i), offset, meta, &origin, problem)) {
            return false;
        }
    }
    return true;
}

bool sigmf_meta_read(const char *path, SigmfMeta *meta, Problem *problem) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return problem_set(problem, "cannot open %s: %s; without it, give --format and --rate",
                           path, strerror(errno));
    }
    if (status.st_size > SIGMF_MAX_META_BYTES) {
        return problem_set(problem, "%s is over the %d MiB limit; remove its annotations", path,
                           SIGMF_MAX_META_BYTES >> 20);
    }
    char *text = text_file_read(path, problem);
    if (!text) {
        return false;
    }
    json_error_t error;
    json_t *root = json_loads(text, 0, &error);
    free(text);
    if (!root) {
        return problem_set(problem, "cannot read %s as JSON: line %d: %s", path, error.line,
                           error.text);
    }
    Problem cause;
    bool valid = read_global(json_object_get(root, "global"), meta, &cause) &&
                 read_captures(root, meta, &cause);
    json_decref(root);
    return valid || problem_set(problem, "%s %s", path, cause.text);
}

static json_t *meta_json(const SigmfMeta *meta) {
    json_t *captures = json_array();
    for (size_t i = 0; i < meta->capture_count; i++) {
        const SigmfCapture *capture = &meta->captures[i];
        json_int_t start = (json_int_t)capture->sample_start;
        json_t *entry = json_pack("{sI sI so}", "core:sample_start", start, "core:global_index",
                                  start + (json_int_t)capture->lost_before, "core:datetime",
                                  utc_json((int64_t)(capture->utc_s * 1e3)));
        if (meta->center_hz != 0) {
            json_object_set_new(entry, "core:frequency", json_real(meta->center_hz));
        }
        json_array_append_new(captures, entry);
    }
    json_t *global = json_pack("{ss ss sf ss}", "core:version", "1.0.0", "core:datatype",
                               meta->layout.channels == 2 ? "cf32_le" : "rf32_le",
                               "core:sample_rate", meta->rate_hz, "core:recorder", "Brass");
    if (meta->simulated) {
        json_object_set_new(
            global, "core:extensions",
            json_pack("[{ss ss sb}]", "name", "brass", "version", "1.0.0", "optional", true));
        json_object_set_new(global, "brass:simulated", json_true());
    }
    return json_pack("{so so s[]}", "global", global, "captures", captures, "annotations");
}

bool sigmf_meta_write(const char *path, const SigmfMeta *meta, Problem *problem) {
    char draft[PATH_MAX + sizeof ".new"];
    (void)snprintf(draft, sizeof draft, "%s.new", path);
    json_t *root = meta_json(meta);
    bool written = json_dump_file(root, draft, JSON_INDENT(2)) == 0 && rename(draft, path) == 0;
    if (!written) {
        problem_set(problem, "cannot write %s: %s", path, strerror(errno));
        (void)unlink(draft);
    }
    json_decref(root);
    return written;
}
