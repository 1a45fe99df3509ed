#include "server/config/table.h"

#include <string.h>
#include <strings.h>

#include "common/memory.h"
#include "decoder/spotter/validation.h"
#include "server/keyer/operators/jitter.h"
#include "server/radio/gain.h"
#include "server/receiver/receiver.h"

#define MAX_HZ 99e9

static bool check_gain(const char *text, Problem *problem) {
    RadioGain gain;
    return gain_parse(text, &gain, problem);
}

static bool check_pairs(const char *text, Problem *problem) {
    Pairs pairs;
    return pairs_parse(text, &pairs, problem);
}

static bool is_source_word(const char *value) {
    return strcmp(value, "-") == 0 || strcmp(value, DEMO_SOURCE) == 0 ||
           strncasecmp(value, RADIO_PREFIX, strlen(RADIO_PREFIX)) == 0;
}

static bool is_none(const char *value) {
    return strcmp(value, "none") == 0;
}

static bool is_off(const char *value) {
    return strcmp(value, "off") == 0;
}

static bool is_db_word(const char *value) {
    return is_off(value) || strcmp(value, ":memory:") == 0;
}

// clang-format off
// A field of the wrong type does not compile.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define AT(kind, ctype, field) \
    .type = kind, .offset = _Generic(((Settings *)0)->field, ctype: offsetof(Settings, field))
// NOLINTEND(bugprone-macro-parentheses)
#define SWITCH(field)               AT(SETTING_SWITCH, bool, field)
#define TEXT(field)                 AT(SETTING_TEXT, const char *, field)
#define READ_PATH(field)            AT(SETTING_READ_PATH, const char *, field)
#define WRITE_PATH(field)           AT(SETTING_WRITE_PATH, const char *, field)
#define CHOICE(field, names)        AT(SETTING_CHOICE, int, field), .choices = (names)
#define INTEGER(field, low, high)   AT(SETTING_INTEGER, int, field), .min = (low), .max = (high)
#define NUMBER(field, low, high)    AT(SETTING_NUMBER, double, field), .min = (low), .max = (high)
#define FREQUENCY(field, low, high) AT(SETTING_FREQUENCY, double, field), .min = (low), .max = (high)
#define SIZE(field, low, high)      AT(SETTING_SIZE, double, field), .min = (low), .max = (high)

const Setting SETTING_TABLE[] = {
    {"receiver", "source", "source", "SOURCE", "soapy:ARGS for a radio, a recording, - for standard input, or demo",
     READ_PATH(receivers[0].input.path), .is_word = is_source_word},
    {"receiver", "center", "center", "F", "centre frequency of IQ, or dial frequency of audio",
     FREQUENCY(receivers[0].input.center_hz, 0, MAX_HZ), .tuning = true, .replay = true},
    {"receiver", "rate", "rate", "F", "samples a second; raw input needs it",
     FREQUENCY(receivers[0].input.rate_hz, RECEIVER_MIN_RATE_HZ, RECEIVER_MAX_RATE_HZ), .replay = true},
    {"receiver", "format", "format", "NAME", "read raw samples: IQ if the name starts with c",
     CHOICE(receivers[0].input.format, RAW_FORMAT_NAMES), .replay = true},
    {"receiver", "audio", "audio", NULL, "take two channels as audio",
     SWITCH(receivers[0].input.audio), .replay = true},
    {"receiver", "iq", "iq", NULL, "take two channels as IQ, even if they look like audio",
     SWITCH(receivers[0].input.iq), .replay = true},
    {"receiver", "swap-iq", "swap-iq", NULL, "swap I and Q, if the band is mirrored",
     SWITCH(receivers[0].input.swap_iq), .replay = true},
    {"receiver", "channel", "channel", "N", "of a radio with several, from 0",
     INTEGER(receivers[0].radio.channel, 0, 255)},
    {"receiver", "antenna", "antenna", "NAME", "the radio's input",
     TEXT(receivers[0].radio.antenna)},
    {"receiver", "gain", "gain", "GAIN", "auto, a number of dB, or stages such as LNA=24,VGA=10",
     TEXT(receivers[0].radio.gain), .check = check_gain},
    {"receiver", "bandwidth", "bandwidth", "F", "of the radio's analogue filter",
     FREQUENCY(receivers[0].radio.bandwidth_hz, 0, 1e9)},
    {"receiver", "driver-settings", "driver-settings", "PAIRS", "the driver's own, such as direct_samp=2",
     TEXT(receivers[0].radio.driver), .check = check_pairs},
    {"receiver", "stream-args", "stream-args", "PAIRS", "for the driver's stream, such as remote:prot=tcp",
     TEXT(receivers[0].radio.stream_args), .check = check_pairs},
    {"receiver", "ppm", "ppm", "N", "how fast the radio's crystal runs, in parts per million",
     NUMBER(receivers[0].radio.ppm, -1000, 1000)},
    {"receiver", "converter-offset", "converter-offset", "F", "the radio's frequency less the antenna's, such as 125M",
     FREQUENCY(receivers[0].radio.converter_offset_hz, -MAX_HZ, MAX_HZ)},
    {"receiver", "radio-timeout", "radio-timeout", "S", "reopen a radio that is silent this long (default: 3)",
     NUMBER(receivers[0].radio.timeout_s, 0.5, 600)},
    {"receiver", "wait-for-radio", "wait-for-radio", NULL, "start even if the radio is absent",
     SWITCH(receivers[0].wait)},
    {"receiver", "record", "record", "FOLDER", "save the samples there, as SigMF; or off",
     WRITE_PATH(receivers[0].record), .is_word = is_off},
    {"receiver", "record-limit", "record-limit", "SIZE", "end the recording at this size (default: 1G)",
     SIZE(receivers[0].record_limit_bytes, 1e3, 1e15)},

    {"decoding", "all-segments", "all-segments", NULL, "decode the FT8, FT4 and WSPR segments too",
     SWITCH(decoding.all_segments), .replay = true},
    {"decoding", "band-plan", "band-plan", "FILE", "more ranges to skip, or to decode after all",
     READ_PATH(decoding.band_plan), .replay = true},
    {"decoding", "threads", "threads", "N", "threads to decode on (default: one a core, up to 4)",
     INTEGER(decoding.threads, 1, RECEIVER_MAX_THREADS), .replay = true},
    {"decoding", "max-load", "max-load", "PERCENT", "of real time, beyond which weak channels are shed (default: 90)",
     NUMBER(decoding.max_load_percent, 0.1, 100)},
    {"decoding", "alphabet", "alphabet", "FILE", "Morse symbols to add or replace",
     READ_PATH(decoding.alphabet), .replay = true, .send = true},
    {"decoding", "validation", "validation", "LEVEL", "how much evidence a spot needs (default: normal)",
     CHOICE(decoding.validation, VALIDATION_NAMES), .replay = true},
    {"decoding", "watch", "watch", "FILE", "calls to spot on less evidence",
     READ_PATH(decoding.watch), .replay = true},
    {"decoding", "block", "block", "FILE", "calls never to spot",
     READ_PATH(decoding.block), .replay = true},
    {"decoding", "scp", "scp", "FILE", "known calls, or 'none' (default: the system's MASTER.SCP)",
     READ_PATH(decoding.scp), .is_word = is_none, .replay = true},
    {"decoding", "cty", "cty", "FILE", "countries, or 'none' (default: the system's cty.dat)",
     READ_PATH(decoding.cty), .is_word = is_none, .replay = true},

    {"station", "call", "call", "CALL", "the callsign that signs the spots",
     TEXT(outputs.call)},
    {"station", "node", "node", "NAME", "this machine's name among others (default: the call)",
     TEXT(outputs.node)},
    {"station", "operator-name", "operator-name", "NAME", "for the telnet greeting",
     TEXT(outputs.operator_name)},
    {"station", "qth", "qth", "PLACE", "for the telnet greeting",
     TEXT(outputs.qth)},
    {"station", "grid", "grid", "LOCATOR", "for the telnet greeting",
     TEXT(outputs.grid)},

    {"http", "listen", "http", "HOST:PORT", "of the page and the API (default: 127.0.0.1:8073); port 0 picks one",
     TEXT(outputs.http)},
    {"http", "hosts", "http-hosts", "NAMES", "host names that browsers may use, with commas between them",
     TEXT(outputs.http_hosts)},
    {"http", "base-path", "http-base-path", "PATH", "such as /brass, where a reverse proxy passes that on",
     TEXT(outputs.http_base_path)},
    {"http", "tls-certificate", "tls-certificate", "FILE", "the PEM chain; with the key, it turns on HTTPS",
     READ_PATH(outputs.tls_certificate)},
    {"http", "tls-key", "tls-key", "FILE", "that certificate's key",
     READ_PATH(outputs.tls_key)},
    {"http", "max-clients", "http-max-clients", "N", "WebSocket clients at once",
     INTEGER(outputs.http_max_clients, 1, 10000)},

    {"telnet", "listen", "telnet", "HOST:PORT", "of the DX cluster (default: 127.0.0.1:7300), or off",
     TEXT(outputs.telnet)},
    {"telnet", "cq-only", "telnet-cq-only", NULL, "leave out stations that are not calling CQ",
     SWITCH(outputs.telnet_cq_only)},
    {"telnet", "test-spots", "telnet-test-spots", NULL, "send simulated spots, and those with no centre, as real ones",
     SWITCH(outputs.telnet_test_spots)},
    {"telnet", "max-clients", "telnet-max-clients", "N", "telnet clients at once",
     INTEGER(outputs.telnet_max_clients, 1, 10000)},

    {"db", "file", "db", "FILE", "the spot history (default: in the state folder), or off",
     WRITE_PATH(outputs.db), .is_word = is_db_word},
    {"db", "retention-days", "db-retention-days", "N", "delete older spots; 0 keeps them",
     INTEGER(outputs.db_retention_days, 0, 36500)},
    {"db", "max-spots", "db-max-spots", "N", "delete the oldest spots beyond this number",
     INTEGER(outputs.db_max_spots, 100, 100000000)},

    {"mqtt", "broker", "mqtt", "HOST:PORT", "a broker to publish to",
     TEXT(outputs.mqtt)},
    {"mqtt", "hub", "mqtt-hub", NULL, "subscribe to other nodes, rather than publish",
     SWITCH(outputs.mqtt_hub)},
    {"mqtt", "topic", "mqtt-topic", "TOPIC", "what every topic starts with",
     TEXT(outputs.mqtt_topic)},
    {"mqtt", "user", "mqtt-user", "NAME", "for the broker; the password goes in the INI file",
     TEXT(outputs.mqtt_user)},
    {"mqtt", "password", NULL, "PASSWORD", "for the broker",
     TEXT(outputs.mqtt_password)},
    {"mqtt", "tls", "mqtt-tls", NULL, "encrypt, and check the broker's certificate",
     SWITCH(outputs.mqtt_tls)},
    {"mqtt", "ca-file", "mqtt-ca-file", "FILE", "who signed it, if not a public authority",
     READ_PATH(outputs.mqtt_ca_file)},
    {"mqtt", "certificate", "mqtt-certificate", "FILE", "for a broker that asks clients for one",
     READ_PATH(outputs.mqtt_certificate)},
    {"mqtt", "key", "mqtt-key", "FILE", "that certificate's key",
     READ_PATH(outputs.mqtt_key)},
    {"mqtt", "text", "mqtt-text", NULL, "publish decoded text too, not only spots",
     SWITCH(outputs.mqtt_text)},

    {"keyer", "output", "keyer", "SPEC", "serial:DEVICE, gpio:CHIP,key=N, winkeyer:DEVICE, tone:FILE or log:FILE",
     TEXT(keyer.output), .send = true},
    {"keyer", "ptt-output", "ptt-output", "SPEC", "a second device, for PTT only",
     TEXT(keyer.ptt_output), .send = true},
    {"keyer", "wpm", "wpm", "N", "speed, from 5 to 70 (default: 20)",
     NUMBER(keyer.style.wpm, SENDING_MIN_WPM, SENDING_MAX_WPM), .send = true},
    {"keyer", "weight", "weight", "PERCENT", "from 25 to 75; more is heavier (default: 50)",
     NUMBER(keyer.style.weight, SENDING_MIN_WEIGHT, SENDING_MAX_WEIGHT), .send = true},
    {"keyer", "farnsworth", "farnsworth", "N", "slow down to this overall speed by longer gaps",
     NUMBER(keyer.style.farnsworth_wpm, 0, SENDING_MAX_WPM), .send = true},
    {"keyer", "ptt-lead-ms", "ptt-lead-ms", "MS", "from PTT on to the first mark (default: 30)",
     NUMBER(keyer.ptt_lead_ms, 0, 1000), .send = true},
    {"keyer", "ptt-tail-ms", "ptt-tail-ms", "MS", "from the last mark to PTT off (default: 200)",
     NUMBER(keyer.ptt_tail_ms, 0, 2000), .send = true},
    {"keyer", "max-key-down", "max-key-down", "S", "the longest mark or tune (default: 10)",
     NUMBER(keyer.max_key_down_s, 0.1, 60), .send = true},
    {"keyer", "max-transmit", "max-transmit", "S", "the longest transmission without a rest (default: 300)",
     NUMBER(keyer.max_transmit_s, 0.5, 3600), .send = true},
    {"keyer", "timeout", "keyer-timeout", "S", "lift the key after this silence of a link or process (default: 0.75)",
     NUMBER(keyer.timeout_s, 0.3, 10), .send = true},
    {"keyer", "log", "keyer-log", "FILE", "of transmissions (default: in the state folder), or off",
     WRITE_PATH(keyer.log), .is_word = is_off, .send = true},
    {"keyer", "token", NULL, "TOKEN", "that lets an operator take the key",
     TEXT(keyer.token)},
    {"keyer", "token-file", "keyer-token-file", "FILE", "holds the operators' token (default: one made in the state folder)",
     READ_PATH(keyer.token_file)},
    {"keyer", "allow-without-tls", "keyer-allow-without-tls", NULL, "let the token cross a network unencrypted",
     SWITCH(keyer.allow_without_tls)},
    {"keyer", "buffer-ms", "keyer-buffer-ms", "MS", "the least delay of live keying (default: 150)",
     NUMBER(keyer.buffer_ms, 10, JITTER_MAX_DELAY_MS)},
    {"keyer", "keep-receiving", "keep-receiving", NULL, "go on decoding while transmitting",
     SWITCH(keyer.keep_receiving)},
    {"keyer", "mute-tail-ms", "mute-tail-ms", "MS", "from PTT off until decoding resumes (default: 300)",
     NUMBER(keyer.mute_tail_ms, 0, 10000)},

    {"cwdaemon", "listen", "cwdaemon", "HOST:PORT", "let loggers key over UDP, usually on 127.0.0.1:6789",
     TEXT(keyer.cwdaemon)},
    {"cwdaemon", "allow-network", "cwdaemon-allow-network", NULL, "listen off loopback, where anyone can then transmit",
     SWITCH(keyer.cwdaemon_allow_network)},

    {"rig", "rigctld", "rigctld", "HOST:PORT", "of Hamlib's rigctld, usually 127.0.0.1:4532",
     TEXT(keyer.rig), .send = true},
    {"rig", "ranges", "rig-ranges", "RANGES", "key only within these, such as 7000k-7040k,14M-14.07M",
     TEXT(keyer.ranges), .send = true},

    {"robot", "enabled", "robot", NULL, "let an operator start the QSO robot",
     SWITCH(robot.enabled)},
    {"robot", "frequency", "robot-frequency", "F", "where the transmitter is tuned (default: the rig's)",
     FREQUENCY(robot.freq_hz, 0, MAX_HZ)},
    {"robot", "log", "robot-log", "FILE", "its contacts, as ADIF (default: in the state folder)",
     WRITE_PATH(robot.log)},
    {"robot", "presence-time", "robot-presence-time", "S", "stop unless the operator confirms this often (default: 120)",
     NUMBER(robot.presence_s, 5, 600)},
    {"robot", "listen-time", "robot-listen-time", "S", "how long to wait for an answer (default: 6)",
     NUMBER(robot.listen_s, 3, 60)},
    {"robot", "max-calls", "robot-max-calls", "N", "stop after this many unanswered CQs (default: 5)",
     INTEGER(robot.max_calls, 1, 100)},
};
// clang-format on

const size_t SETTING_COUNT = COUNT_OF(SETTING_TABLE);
_Static_assert(COUNT_OF(SETTING_TABLE) <= TABLE_MAX_ROWS, "raise TABLE_MAX_ROWS");

bool setting_is_for_receiver(const Setting *setting) {
    return strcmp(setting->section, RECEIVER_SECTION) == 0;
}

bool setting_names_file(const Setting *setting, const char *value) {
    bool path = setting->type == SETTING_READ_PATH || setting->type == SETTING_WRITE_PATH;
    return path && value && *value && !(setting->is_word && setting->is_word(value));
}

static size_t offset_for(const Setting *setting, size_t receiver) {
    return setting->offset +
           (setting_is_for_receiver(setting) ? receiver * sizeof(ReceiverOptions) : 0);
}

void *setting_field(const Setting *setting, Settings *settings, size_t receiver) {
    return (char *)settings + offset_for(setting, receiver);
}

Option setting_option(const Setting *setting, Settings *settings, size_t receiver) {
    void *field = setting_field(setting, settings, receiver);
    SettingType type = setting->type;
    bool textual = type == SETTING_TEXT || type == SETTING_READ_PATH || type == SETTING_WRITE_PATH;
    return (Option){
        .name = setting->flag,
        .value_name = setting->value_name,
        .help = setting->help,
        .flag = type == SETTING_SWITCH ? field : NULL,
        .text = textual ? field : NULL,
        .integer = type == SETTING_INTEGER ? field : NULL,
        .number = type == SETTING_NUMBER ? field : NULL,
        .freq_hz = type == SETTING_FREQUENCY ? field : NULL,
        .bytes = type == SETTING_SIZE ? field : NULL,
        .choice = type == SETTING_CHOICE ? field : NULL,
        .choices = setting->choices,
        .min = setting->min,
        .max = setting->max,
        .tuning = setting->tuning,
        .check = setting->check,
        .group = setting->section,
    };
}

const Setting *setting_of_field(const Settings *settings, const void *field) {
    for (size_t row = 0; row < SETTING_COUNT; row++) {
        for (size_t receiver = 0; receiver < SETTINGS_MAX_RECEIVERS; receiver++) {
            if ((const char *)settings + offset_for(&SETTING_TABLE[row], receiver) == field) {
                return &SETTING_TABLE[row];
            }
        }
    }
    return NULL;
}
