#include "server/outputs/outputs.h"

#include <ctype.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/memory.h"
#include "server/mqtt/collector.h"
#include "server/mqtt/reporter.h"
#include "server/network/telnet/telnet.h"
#include "server/network/web_server.h"
#include "server/outputs/settings.h"
#include "server/outputs/state_folder.h"

enum {
    SPARE_FILES = 256, // for radios, recordings, the history and the loop
    HOSTS_BYTES = 2048,
    BASE_PATH_BYTES = 128,
};

struct Outputs {
    Hub *hub;
    WebServer *web;
    Telnet *telnet;
    Reporter *reporter;
    Collector *collector;
    char call[EVENT_CALL_BYTES];
    char node[NODE_NAME_BYTES];
    char db_path[PATH_MAX];
    char hosts[HOSTS_BYTES];
    char base_path[BASE_PATH_BYTES];
    char url[ADDRESS_TEXT_BYTES + BASE_PATH_BYTES + sizeof "https:///"];
    char telnet_address[ADDRESS_TEXT_BYTES];
};

static const char *or_empty(const char *text) {
    return text ? text : "";
}

static const char *or_null(const char *text) {
    return setting_is_set(text) ? text : NULL;
}

// A client that has gone, or a file at its size limit, should be an error and not the end.
static void prepare_process(const OutputSettings *settings, LogFunction *log) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    rlim_t needed = (rlim_t)settings->http_max_clients + WEB_SERVER_SPARE_CONNECTIONS +
                    (rlim_t)settings->telnet_max_clients + SPARE_FILES;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur < needed) {
        files.rlim_cur = needed < files.rlim_max ? needed : files.rlim_max;
        if (setrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur < needed) {
            log("the most clients allowed would need %lu open files; raise 'ulimit -n', or lower "
                "the limits on clients",
                (unsigned long)needed);
        }
    }
}

static void choose_names(Outputs *outputs, const OutputSettings *settings) {
    (void)snprintf(outputs->call, sizeof outputs->call, "%s", or_empty(settings->call));
    for (char *letter = outputs->call; *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    const char *unnamed = outputs->call[0] ? outputs->call : "brass";
    (void)snprintf(outputs->node, sizeof outputs->node, "%s",
                   setting_is_set(settings->node) ? settings->node : unnamed);
    for (char *slash = strchr(outputs->node, '/'); slash; slash = strchr(slash, '/')) {
        *slash = '-';
    }
}

// NULL for a history in memory only.
static const char *choose_db(Outputs *outputs, const char *db, LogFunction *log) {
    Problem problem;
    if (setting_is_set(db)) {
        return setting_is_off(db) || strcmp(db, ":memory:") == 0 ? NULL : db;
    }
    if (!state_folder_path("spots.db", outputs->db_path, &problem)) {
        log("%s; spots are kept in memory only, unless you name a file with --db", problem.text);
        return NULL;
    }
    return outputs->db_path;
}

static bool start_web(Outputs *outputs, const OutputSettings *settings, Problem *problem) {
    Address address;
    (void)address_parse(settings->http, &address);
    char machine[HOST_NAME_MAX + 1] = "";
    (void)gethostname(machine, HOST_NAME_MAX);
    (void)snprintf(outputs->hosts, sizeof outputs->hosts, "%s,%s,%s.local,%s", address.host,
                   machine, machine, or_empty(settings->http_hosts));
    char *base = outputs->base_path;
    (void)snprintf(base, BASE_PATH_BYTES, "%s", or_empty(settings->http_base_path));
    for (size_t length = strlen(base); length > 0 && base[length - 1] == '/';) {
        base[--length] = '\0';
    }
    WebSettings web = {.hosts = outputs->hosts,
                       .base_path = base,
                       .certificate = or_null(settings->tls_certificate),
                       .key = or_null(settings->tls_key),
                       .max_websockets = settings->http_max_clients};
    outputs->web = web_server_create(outputs->hub, &address, &web, problem);
    char text[ADDRESS_TEXT_BYTES];
    address_format(&address, text);
    (void)snprintf(outputs->url, sizeof outputs->url, "%s://%s%s/",
                   web.certificate ? "https" : "http", text, base);
    return outputs->web != NULL;
}

static bool start_telnet(Outputs *outputs, const OutputSettings *settings, Problem *problem) {
    if (setting_is_off(settings->telnet)) {
        return true;
    }
    Address address;
    (void)address_parse(settings->telnet, &address);
    TelnetSettings telnet = {.operator_name = or_empty(settings->operator_name),
                             .qth = or_empty(settings->qth),
                             .grid = or_empty(settings->grid),
                             .cq_only = settings->telnet_cq_only,
                             .test_spots = settings->telnet_test_spots,
                             .max_clients = settings->telnet_max_clients};
    outputs->telnet = telnet_create(outputs->hub, &address, &telnet, problem);
    address_format(&address, outputs->telnet_address);
    return outputs->telnet != NULL;
}

static bool start_mqtt(Outputs *outputs, const OutputSettings *settings, Problem *problem) {
    if (!setting_is_set(settings->mqtt)) {
        return true;
    }
    BrokerSettings broker = {.prefix = settings->mqtt_topic,
                             .user = or_null(settings->mqtt_user),
                             .password = or_null(settings->mqtt_password),
                             .ca_file = or_null(settings->mqtt_ca_file),
                             .certificate = or_null(settings->mqtt_certificate),
                             .key = or_null(settings->mqtt_key)};
    // Whoever names a certificate does not mean to send the password in the clear.
    broker.tls = settings->mqtt_tls || broker.ca_file || broker.certificate;
    (void)address_parse(settings->mqtt, &broker.address);
    if (settings->mqtt_hub) {
        outputs->collector = collector_create(outputs->hub, &broker, problem);
    } else {
        outputs->reporter = reporter_create(outputs->hub, &broker, settings->mqtt_text, problem);
    }
    return outputs->collector || outputs->reporter;
}

Outputs *outputs_create(uv_loop_t *loop, const OutputSettings *settings, const char *version,
                        LogFunction *log, Problem *problem) {
    const void *field = NULL;
    if (!outputs_check(settings, &field, problem)) {
        return NULL;
    }
    prepare_process(settings, log);
    Outputs *outputs = allocate(1, sizeof *outputs);
    choose_names(outputs, settings);
    outputs->hub = hub_create(loop, &(HubSettings){
                                        .version = version,
                                        .node = outputs->node,
                                        .call = outputs->call,
                                        .log = log,
                                        .store = {.path = choose_db(outputs, settings->db, log),
                                                  .retention_days = settings->db_retention_days,
                                                  .max_spots = settings->db_max_spots,
                                                  .log = log},
                                    });
    if (start_web(outputs, settings, problem) && start_telnet(outputs, settings, problem) &&
        start_mqtt(outputs, settings, problem)) {
        return outputs;
    }
    outputs_stop(outputs);
    // The caller's own handles may keep the loop alive, so it is not run out. libwebsockets closes
    // its handles in two rounds.
    (void)uv_run(loop, UV_RUN_NOWAIT);
    (void)uv_run(loop, UV_RUN_NOWAIT);
    outputs_destroy(outputs);
    return NULL;
}

Feed *outputs_add_feed(Outputs *outputs, const FeedInfo *info) {
    return hub_add_feed(outputs->hub, info);
}

void outputs_extend(Outputs *outputs, Extension *extension) {
    web_server_extend(outputs->web, extension);
}

const char *outputs_url(const Outputs *outputs) {
    return outputs->url;
}

const char *outputs_telnet_address(const Outputs *outputs) {
    return outputs->telnet ? outputs->telnet_address : NULL;
}

void outputs_stop(Outputs *outputs) {
    hub_flush(outputs->hub);
    if (outputs->reporter) {
        reporter_stop(outputs->reporter);
    }
    if (outputs->collector) {
        collector_stop(outputs->collector);
    }
    if (outputs->telnet) {
        telnet_stop(outputs->telnet);
    }
    if (outputs->web) {
        web_server_stop(outputs->web);
    }
    hub_stop(outputs->hub);
}

void outputs_destroy(Outputs *outputs) {
    if (outputs->reporter) {
        reporter_destroy(outputs->reporter);
    }
    if (outputs->collector) {
        collector_destroy(outputs->collector);
    }
    if (outputs->telnet) {
        telnet_destroy(outputs->telnet);
    }
    if (outputs->web) {
        web_server_destroy(outputs->web);
    }
    hub_destroy(outputs->hub);
    free(outputs);
}
