#include "server/network/websocket/requests.h"

#include <math.h>
#include <string.h>

#include "common/memory.h"
#include "proto/frame_json.h"
#include "proto/frequency.h"
#include "proto/json_text.h"
#include "server/network/websocket/extension.h"

enum {
    DEFAULT_COLUMNS = 1024,
    DEFAULT_CLOSE_UP_COLUMNS = 128,
};

static unsigned topic_named(const char *name, size_t length) {
    static const struct {
        const char *name;
        unsigned topics;
    } names[] = {
        {"spots", TOPIC_SPOTS | TOPIC_HEARD}, {"text", TOPIC_TEXT}, {"channels", TOPIC_CHANNELS}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strlen(names[i].name) == length && strncmp(name, names[i].name, length) == 0) {
            return names[i].topics;
        }
    }
    return 0;
}

bool requests_parse_topics(const char *list, unsigned *topics, Problem *problem) {
    *topics = 0;
    for (; *list; list += strspn(list, ",")) {
        size_t length = strcspn(list, ",");
        unsigned topic = topic_named(list, length);
        if (!topic) {
            return problem_set(problem, "topics takes any of spots,text,channels, not '%.60s'",
                               list);
        }
        *topics |= topic;
        list += length;
    }
    return true;
}

void requests_subscribe(Client *client, unsigned topics) {
    if (topics & ~client->subscriber.topics & TOPIC_TEXT) {
        client_send(client, json_pack("{ss so}", "type", "transcripts", "channels",
                                      transcripts_json(client->hub->transcripts, false)));
    }
    client->subscriber.topics |= topics;
}

static bool read_number(const json_t *request, const char *key, double *number, Problem *problem) {
    const json_t *value = json_object_get(request, key);
    *number = value ? json_number_value(value) : *number;
    return !value || (json_is_number(value) && fabs(*number) < FREQUENCY_MAX_HZ) ||
           problem_set(problem, "%s must be a number, and below 1e12", key);
}

static const ReceiverStatus *find_receiver(Client *client, const json_t *request,
                                           Problem *problem) {
    const char *name = json_get_text(request, "receiver");
    const ReceiverStatus *receiver =
        directory_find(&client->hub->directory, json_get_text(request, "node"), name);
    if (!receiver) {
        problem_set(problem, "there is no receiver '%.60s'; the status lists them", name);
    }
    return receiver;
}

static const Transcript *find_channel(Client *client, const ReceiverStatus *receiver,
                                      const json_t *request, Problem *problem) {
    json_int_t channel = json_integer_value(json_object_get(request, "channel"));
    const Transcript *transcript =
        channel <= UINT32_MAX && channel > 0
            ? transcripts_find(client->hub->transcripts, receiver, (uint32_t)channel)
            : NULL;
    if (!transcript) {
        problem_set(problem, "channel must be the number of a channel that has given text");
    }
    return transcript;
}

static bool open_tap(Client *client, ClientTap *own, const ReceiverStatus *receiver,
                     const TapSettings *settings, Problem *problem) {
    Taps *taps = hub_taps(client->hub, receiver);
    if (!taps) {
        return problem_set(problem, "only node %s itself has that receiver's waterfall and audio",
                           receiver->node);
    }
    return client_set_tap(client, own, taps, settings) ||
           problem_set(problem, "the receiver already serves %d views; try again later", TAPS_MAX);
}

static bool watch(Client *client, const json_t *request, Problem *problem) {
    const ReceiverStatus *receiver = find_receiver(client, request, problem);
    if (!receiver) {
        return false;
    }
    bool close_up = json_is_true(json_object_get(request, "close_up"));
    int most = close_up ? REQUEST_MAX_CLOSE_UP_COLUMNS : FRAME_MAX_COLUMNS;
    double columns = close_up ? DEFAULT_CLOSE_UP_COLUMNS : DEFAULT_COLUMNS;
    TapSettings tap = {.kind = close_up ? TAP_CLOSE_UP : TAP_SPECTRUM,
                       .low_hz = receiver_status_low_hz(receiver),
                       .high_hz = receiver_status_high_hz(receiver)};
    if (!read_number(request, "low_hz", &tap.low_hz, problem) ||
        !read_number(request, "high_hz", &tap.high_hz, problem) ||
        !read_number(request, "columns", &columns, problem)) {
        return false;
    }
    if (columns < 1 || columns > most || columns != floor(columns)) {
        return problem_set(problem, "columns must be a whole number from 1 to %d", most);
    }
    if (tap.low_hz >= tap.high_hz) {
        return problem_set(problem, "low_hz must be below high_hz");
    }
    if (close_up && tap.high_hz - tap.low_hz > columns * REQUEST_MAX_CLOSE_UP_COLUMN_HZ) {
        return problem_set(problem, "a close-up spans at most %d Hz a column; narrow the range",
                           REQUEST_MAX_CLOSE_UP_COLUMN_HZ);
    }
    tap.columns = (int)columns;
    return open_tap(client, &client->waterfall, receiver, &tap, problem);
}

static bool listen_to(Client *client, const json_t *request, Problem *problem) {
    const ReceiverStatus *receiver = find_receiver(client, request, problem);
    TapSettings tap = {.kind = TAP_SIGNAL};
    if (!receiver || !read_number(request, "freq_hz", &tap.low_hz, problem)) {
        return false;
    }
    if (!json_object_get(request, "freq_hz")) {
        const Transcript *transcript = find_channel(client, receiver, request, problem);
        if (!transcript) {
            return false;
        }
        tap.low_hz = json_round(transcript->freq_hz, 10);
    }
    return open_tap(client, &client->audio, receiver, &tap, problem);
}

static bool change_subscription(Client *client, const json_t *request, bool on, Problem *problem) {
    const char *name = json_get_text(request, "topic");
    if (strcmp(name, "waterfall") == 0) {
        return on ? watch(client, request, problem)
                  : client_set_tap(client, &client->waterfall, NULL, NULL);
    }
    if (strcmp(name, "audio") == 0) {
        return on ? listen_to(client, request, problem)
                  : client_set_tap(client, &client->audio, NULL, NULL);
    }
    unsigned topics = topic_named(name, strlen(name));
    if (on) {
        requests_subscribe(client, topics);
    } else {
        client->subscriber.topics &= ~topics;
    }
    return topics ||
           problem_set(problem, "topic must be spots, text, channels, waterfall or audio");
}

static bool subscribe(Client *client, const json_t *request, Problem *problem) {
    return change_subscription(client, request, true, problem);
}

static bool unsubscribe(Client *client, const json_t *request, Problem *problem) {
    return change_subscription(client, request, false, problem);
}

static bool send_transcript(Client *client, const json_t *request, Problem *problem) {
    const ReceiverStatus *receiver = find_receiver(client, request, problem);
    const Transcript *transcript =
        receiver ? find_channel(client, receiver, request, problem) : NULL;
    if (transcript) {
        json_t *message = json_pack("{ss}", "type", "transcript");
        (void)json_object_update_new(message, transcript_json(transcript, TRANSCRIPT_MAX_BYTES));
        client_send(client, message);
    }
    return transcript != NULL;
}

static const struct {
    const char *type;
    bool (*run)(Client *client, const json_t *request, Problem *problem);
} REQUESTS[] = {
    {"subscribe", subscribe},
    {"unsubscribe", unsubscribe},
    {"transcript", send_transcript},
};

static bool run(Client *client, const json_t *request, Problem *problem) {
    const char *type = json_get_text(request, "type");
    for (const Extension *each = client->extensions; each; each = each->next) {
        if (strncmp(type, each->prefix, strlen(each->prefix)) == 0) {
            return each->execute(client, request, each->context, problem);
        }
    }
    for (size_t i = 0; i < COUNT_OF(REQUESTS); i++) {
        if (strcmp(type, REQUESTS[i].type) == 0) {
            return REQUESTS[i].run(client, request, problem);
        }
    }
    return problem_set(
        problem,
        "type must be subscribe, unsubscribe or transcript, or one of the keying protocol's");
}

void requests_execute(Client *client, const char *text, size_t length) {
    json_error_t error;
    Problem problem;
    json_t *request = json_loadb(text, length, 0, &error);
    bool done = request ? run(client, request, &problem)
                        : problem_set(&problem, "a request is one JSON object: %s", error.text);
    client_send(client, json_pack("{ss sO* so*}", "type", done ? "ok" : "error", "ref",
                                  json_object_get(request, "ref"), "message",
                                  done ? NULL : json_text(problem.text)));
    json_decref(request);
}
