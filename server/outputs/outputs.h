// Everything that a server gives out: the web server, telnet, the history and MQTT.
//
// On the loop's thread: outputs_create(), outputs_add_feed() for each receiver, run the loop. To
// end: stop the signal threads, outputs_stop(), let the loop run out, outputs_destroy().
#pragma once

#include <stdbool.h>
#include <uv.h>

#include "common/problem.h"
#include "server/hub/feed.h"
#include "server/network/websocket/extension.h"

// The strings must outlive the outputs. NULL or "" means not set.
typedef struct {
    const char *call;          // the station's callsign, which signs its spots
    const char *node;          // this machine's name among others; by default the call
    const char *operator_name; // for the telnet greeting, like the two below
    const char *qth;           // the station's place
    const char *grid;          // its Maidenhead locator

    const char *http;            // HOST:PORT of the page and the API; port 0 picks a free one
    const char *http_hosts;      // host names that browsers may use, separated by commas
    const char *http_base_path;  // such as /brass, where a reverse proxy passes that part on
    const char *tls_certificate; // PEM file with the chain; with the key, it turns on HTTPS
    const char *tls_key;         // PEM file
    int http_max_clients;        // WebSocket clients at once

    const char *telnet;     // HOST:PORT of the DX cluster, or "off"
    bool telnet_cq_only;    // leave out stations that are not calling CQ
    bool telnet_test_spots; // send simulated spots, and those with no known centre, as real ones
    int telnet_max_clients; // at once

    const char *db;        // the spot history's file, or "off"; by default in the state folder
    int db_retention_days; // older spots are deleted; 0 keeps them
    int db_max_spots;      // the oldest spots beyond this number are deleted

    const char *mqtt;             // HOST:PORT of a broker to publish to
    bool mqtt_hub;                // subscribe to other nodes, rather than publish
    const char *mqtt_topic;       // what every topic starts with
    const char *mqtt_user;        // for the broker
    const char *mqtt_password;    // for the broker
    bool mqtt_tls;                // encrypt, and check the broker's certificate
    const char *mqtt_ca_file;     // PEM file of who signed it, if not a public authority
    const char *mqtt_certificate; // PEM file, for a broker that asks clients for one
    const char *mqtt_key;         // PEM file of that certificate's key
    bool mqtt_text;               // publish decoded text too, not only spots
} OutputSettings;

extern const OutputSettings OUTPUT_DEFAULTS;

// Opens nothing. On failure `*field` points at the member of `settings` that is wrong, so that the
// caller can name its flag, or its file and line.
bool outputs_check(const OutputSettings *settings, const void **field, Problem *problem);

typedef struct Outputs Outputs;

// `version` is the program's. NULL on failure, with nothing left on the loop.
Outputs *outputs_create(uv_loop_t *loop, const OutputSettings *settings, const char *version,
                        LogFunction *log, Problem *problem);

// A server may have from none to FEED_MAX_FEEDS. The feed holds until outputs_destroy().
Feed *outputs_add_feed(Outputs *outputs, const FeedInfo *info);

// Adds WebSocket requests, before the loop runs. The extension must outlive the outputs.
void outputs_extend(Outputs *outputs, Extension *extension);

// Such as "http://127.0.0.1:8073/", with the port that it got.
const char *outputs_url(const Outputs *outputs);

// Such as "127.0.0.1:7300", with the port that it got; NULL if telnet is off.
const char *outputs_telnet_address(const Outputs *outputs);

// Gives out and stores what the feeds still hold, and closes every handle.
void outputs_stop(Outputs *outputs);
void outputs_destroy(Outputs *outputs);
