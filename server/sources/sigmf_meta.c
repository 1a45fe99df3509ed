#include "server/sources/sigmf_meta.h"

#include <errno.h>
#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/sources/clock.h"

// More is a wrong index, and would take hours to play.
static const double MAX_LOST_SAMPLES = 1e13;

static const char *const DATATYPES[RAW_FORMAT_COUNT] = {
    [RAW_CF32] = "cf32_le", [RAW_CS16] = "ci16_le", [RAW_CS8] = "ci8", [RAW_CU8] = "cu8",
    [RAW_F32] = "rf32_le",  [RAW_S16] = "ri16_le",  [RAW_U8] = "ru8",
};

static double number_at(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

static bool read_global(const json_t *global, SigmfMeta *meta, Problem *problem) {
    const char *datatype = json_string_value(json_object_get(global, "core:datatype"));
    if (!datatype) {
        return problem_set(problem, "has no core:datatype, so it is not SigMF metadata");
    }
    if (number_at(global, "core:num_channels") > 1) {
        return problem_set(problem, "describes several channels; extract one");
    }
    meta->rate_hz = number_at(global, "core:sample_rate");
    meta->simulated = json_is_true(json_object_get(global, "brass:simulated"));
    for (int format = 0; format < RAW_FORMAT_COUNT; format++) {
        if (strcmp(datatype, DATATYPES[format]) == 0) {
            meta->format = format;
            return true;
        }
    }
    return problem_set(problem, "has samples of type %.20s; convert them to cf32_le or ci16_le",
                       datatype);
}

// `origin` is how far the first capture's index is ahead: what came before the file is no gap.
static bool read_capture(const json_t *capture, SigmfMeta *meta, double *origin, Problem *problem) {
    bool first = meta->capture_count == 0;
    SigmfCapture last = first ? (SigmfCapture){0} : meta->captures[meta->capture_count - 1];
    double start = number_at(capture, "core:sample_start");
    double lost = (double)last.lost_before;
    if (json_object_get(capture, "core:global_index")) {
        double ahead = number_at(capture, "core:global_index") - start;
        *origin = first ? ahead : *origin;
        lost = ahead - *origin;
    }
    if (start < (double)last.sample_start || start > (double)INT64_MAX ||
        lost < (double)last.lost_before || lost > MAX_LOST_SAMPLES) {
        return problem_set(problem,
                           "has a wrong core:sample_start or core:global_index in "
                           "capture %zu",
                           meta->capture_count + 1);
    }
    if (number_at(capture, "core:header_bytes") != 0) {
        return problem_set(problem, "describes samples with headers among them; remove those");
    }
    double center_hz = number_at(capture, "core:frequency");
    if (first) {
        meta->center_hz = center_hz;
    } else if (center_hz != 0 && center_hz != meta->center_hz) {
        return problem_set(problem, "changes frequency at sample %.0f; split it there", start);
    }
    meta->captures[meta->capture_count++] =
        (SigmfCapture){.sample_start = (uint64_t)start, .lost_before = (uint64_t)lost};
    return true;
}

static bool read_captures(const json_t *captures, SigmfMeta *meta, Problem *problem) {
    if (json_array_size(captures) > SIGMF_MAX_CAPTURES) {
        return problem_set(problem, "has over %d captures; split it", SIGMF_MAX_CAPTURES);
    }
    double origin = 0;
    for (size_t i = 0; i < json_array_size(captures); i++) {
        if (!read_capture(json_array_get(captures, i), meta, &origin, problem)) {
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
    json_error_t error;
    json_t *root = json_load_file(path, 0, &error);
    if (!root) {
        return problem_set(problem, "cannot read %s as JSON: line %d: %s", path, error.line,
                           error.text);
    }
    Problem cause;
    bool valid = read_global(json_object_get(root, "global"), meta, &cause) &&
                 read_captures(json_object_get(root, "captures"), meta, &cause);
    json_decref(root);
    return valid || problem_set(problem, "%s %s", path, cause.text);
}

static json_t *datetime_json(double utc_s) {
    struct timespec time = clock_timespec(utc_s);
    struct tm parts;
    char text[sizeof "2000-01-01T00:00:00"] = "";
    (void)strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", gmtime_r(&time.tv_sec, &parts));
    return json_sprintf("%s.%03ldZ", text, time.tv_nsec / 1000000);
}

static json_t *meta_json(const SigmfMeta *meta) {
    json_t *captures = json_array();
    for (size_t i = 0; i < meta->capture_count; i++) {
        const SigmfCapture *capture = &meta->captures[i];
        json_int_t start = (json_int_t)capture->sample_start;
        json_t *entry = json_pack("{sI sI so}", "core:sample_start", start, "core:global_index",
                                  start + (json_int_t)capture->lost_before, "core:datetime",
                                  datetime_json(capture->utc_s));
        if (meta->center_hz != 0) {
            json_object_set_new(entry, "core:frequency", json_real(meta->center_hz));
        }
        json_array_append_new(captures, entry);
    }
    json_t *global = json_pack("{ss ss sf ss}", "core:version", "1.0.0", "core:datatype",
                               DATATYPES[meta->format], "core:sample_rate", meta->rate_hz,
                               "core:recorder", "Brass");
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
