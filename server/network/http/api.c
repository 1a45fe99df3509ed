#include "server/network/http/api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"
#include "server/hub/status.h"
#include "server/network/http/http.h"
#include "server/network/http/metrics.h"
#include "server/network/http/response.h"
#include "server/network/http/spot_routes.h"

static void answer_status(Session *session) {
    response_json(session, HTTP_STATUS_OK, status_json(session->site->hub));
}

static void answer_health(Session *session) {
    json_t *problems = problems_json(session->site->hub);
    bool healthy = json_array_size(problems) == 0;
    response_json(session, healthy ? HTTP_STATUS_OK : HTTP_STATUS_SERVICE_UNAVAILABLE,
                  json_pack("{sb so}", "healthy", healthy, "problems", problems));
}

static void answer_metrics(Session *session) {
    response_send(session, HTTP_STATUS_OK, "text/plain; version=0.0.4; charset=utf-8", NULL,
                  metrics_text(session->site->hub));
}

static void answer_channels(Session *session) {
    json_t *channels = transcripts_json(session->site->hub->transcripts, true);
    response_json(session, HTTP_STATUS_OK, json_pack("{so}", "channels", channels));
}

static void send_transcript(Session *session, const Transcript *transcript) {
    char headers[HTTP_TEXT_BYTES];
    (void)snprintf(headers, sizeof headers,
                   "content-disposition: attachment; filename=\"brass-%.0f-hz.txt\"\r\n",
                   transcript->freq_hz);
    // The text's NUL holds the place of a line end.
    Message *body = message_create(transcript->text, transcript->length + 1);
    body->text[transcript->length] = '\n';
    response_send(session, HTTP_STATUS_OK, PLAIN_TEXT, headers, body);
}

static void answer_transcript(Session *session) {
    char node[HTTP_TEXT_BYTES] = "";
    char name[HTTP_TEXT_BYTES] = "";
    uint64_t channel = 0;
    bool valid = true;
    Parameter each;
    for (int cursor = 0; valid && http_parameter(session->connection, &cursor, &each);) {
        char *text = !strcmp(each.name, "node")       ? node
                     : !strcmp(each.name, "receiver") ? name
                                                      : NULL;
        if (text) {
            (void)snprintf(text, HTTP_TEXT_BYTES, "%s", each.value);
        } else {
            valid = !strcmp(each.name, "channel") &&
                    whole_number_parse(each.value, UINT32_MAX, &channel);
        }
    }
    if (!valid || channel == 0) {
        response_error(session, HTTP_STATUS_BAD_REQUEST,
                       "give channel=NUMBER, and if need be receiver=NAME and node=NAME");
        return;
    }
    Hub *hub = session->site->hub;
    const Transcript *transcript = transcripts_find(
        hub->transcripts, directory_find(&hub->directory, node, name), (uint32_t)channel);
    if (transcript) {
        send_transcript(session, transcript);
    } else {
        response_error(session, HTTP_STATUS_NOT_FOUND,
                       "no text is kept of that channel; /api/channels lists those that have some");
    }
}

static const struct {
    const char *path;
    void (*answer)(Session *session);
} ROUTES[] = {
    {"/api/spots", spot_routes_list},        {"/api/spots.csv", spot_routes_export},
    {"/api/activity", spot_routes_activity}, {"/api/channels", answer_channels},
    {"/api/transcript", answer_transcript},  {"/api/status", answer_status},
    {"/api/health", answer_health},          {"/metrics", answer_metrics},
};

bool api_answer(Session *session, const char *path) {
    for (size_t i = 0; i < COUNT_OF(ROUTES); i++) {
        if (strcmp(path, ROUTES[i].path) == 0) {
            ROUTES[i].answer(session);
            return true;
        }
    }
    return false;
}
