// The defaults of the output settings, and what makes them wrong.
#include <stdio.h>
#include <string.h>

#include "common/memory.h"
#include "server/network/address.h"
#include "server/outputs/settings.h"

#define ALPHANUMERIC "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

const OutputSettings OUTPUT_DEFAULTS = {
    .http = "127.0.0.1:8073",
    .http_max_clients = 512,
    .telnet = "127.0.0.1:7300",
    .telnet_max_clients = 512,
    .db_retention_days = 365,
    .db_max_spots = 2000000,
    .mqtt_topic = "brass",
};

bool setting_is_set(const char *text) {
    return text && text[0];
}

bool setting_is_off(const char *text) {
    return text && strcmp(text, "off") == 0;
}

static bool check_words(const OutputSettings *settings, const void **field, Problem *problem) {
    const struct {
        const char *const *text;
        const char *what;
        const char *signs; // allowed beside letters and digits
        size_t most;
        const char *example;
    } words[] = {
        {&settings->call, "a callsign", "/-", 16, "DL1ABC"},
        {&settings->node, "a node name", "-_.", 31, "attic-pi"},
        {&settings->grid, "a locator", "", 10, "JO62qm"},
        {&settings->http_hosts, "a list of host names", ".-_, ", 1000, "sdr.example.org, shack"},
        {&settings->http_base_path, "a base path", "/-_.~", 100, "/brass"},
        {&settings->mqtt_topic, "a topic", "/-_.", 100, "brass"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const char *text = *words[i].text;
        char allowed[sizeof ALPHANUMERIC + 8];
        (void)snprintf(allowed, sizeof allowed, ALPHANUMERIC "%s", words[i].signs);
        if (text && (text[strspn(text, allowed)] || strlen(text) > words[i].most)) {
            *field = words[i].text;
            return problem_set(problem,
                               "'%s' is not %s; write one like %s, in up to %zu characters", text,
                               words[i].what, words[i].example, words[i].most);
        }
    }
    *field = &settings->http_base_path;
    if (setting_is_set(settings->http_base_path) && settings->http_base_path[0] != '/') {
        return problem_set(problem, "a base path starts with a slash: /%s",
                           settings->http_base_path);
    }
    *field = &settings->mqtt_topic;
    return setting_is_set(settings->mqtt_topic) ||
           problem_set(problem, "the topic cannot be empty; use one like brass");
}

static bool check_addresses(const OutputSettings *settings, const void **field, Problem *problem) {
    const struct {
        const char *const *text;
        bool unused;
        const char *example;
    } addresses[] = {
        {&settings->http, false, OUTPUT_DEFAULTS.http},
        {&settings->telnet, setting_is_off(settings->telnet), "127.0.0.1:7300, or off"},
        {&settings->mqtt, !setting_is_set(settings->mqtt), "localhost:1883"},
    };
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        const char *text = *addresses[i].text ? *addresses[i].text : "";
        if (!addresses[i].unused && !address_parse(text, &(Address){0})) {
            *field = addresses[i].text;
            return problem_set(problem, "'%s' is not HOST:PORT, such as %s", text,
                               addresses[i].example);
        }
    }
    return true;
}

static bool check_needs(const OutputSettings *s, const void **field, Problem *problem) {
    bool named = setting_is_set(s->node) || setting_is_set(s->call);
    const struct {
        const void *field;
        bool given;
        bool met;
        const char *advice;
    } needs[] = {
        {&s->tls_certificate, setting_is_set(s->tls_certificate), setting_is_set(s->tls_key),
         "a TLS certificate needs its key; name that file too"},
        {&s->tls_key, setting_is_set(s->tls_key), setting_is_set(s->tls_certificate),
         "a TLS key needs its certificate; name that file too"},
        {&s->mqtt_hub, s->mqtt_hub, setting_is_set(s->mqtt),
         "a hub needs an MQTT broker; give its HOST:PORT"},
        {&s->mqtt, setting_is_set(s->mqtt), named || s->mqtt_hub,
         "a node that publishes needs a name; set its call or its node name"},
        {&s->mqtt_password, setting_is_set(s->mqtt_password), setting_is_set(s->mqtt_user),
         "an MQTT password needs a user name; set that too"},
        {&s->mqtt_certificate, setting_is_set(s->mqtt_certificate), setting_is_set(s->mqtt_key),
         "an MQTT certificate needs its key; name that file too"},
        {&s->mqtt_key, setting_is_set(s->mqtt_key), setting_is_set(s->mqtt_certificate),
         "an MQTT key needs its certificate; name that file too"},
    };
    for (size_t i = 0; i < COUNT_OF(needs); i++) {
        if (needs[i].given && !needs[i].met) {
            *field = needs[i].field;
            return problem_set(problem, "%s", needs[i].advice);
        }
    }
    return true;
}

bool outputs_check(const OutputSettings *settings, const void **field, Problem *problem) {
    return check_words(settings, field, problem) && check_addresses(settings, field, problem) &&
           check_needs(settings, field, problem);
}
