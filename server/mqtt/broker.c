#include "server/mqtt/broker.h"

#include <errno.h>
#include <mosquitto.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/memory.h"
#include "proto/event_parse.h"
#include "server/mqtt/mailbox.h"
#include "server/system/clock.h"

enum {
    TOPIC_BYTES = 192,
    KEEPALIVE_S = 20,
    TURN_MS = 20, // how long a message may wait for the thread
    CONNECT_LIMIT_MS = 10000,
    FAREWELL_LIMIT_MS = 1000,
    FIRST_RETRY_MS = 250,
    LONGEST_RETRY_MS = 8000,
    MAX_UNCONFIRMED = 20, // what brokers take by default
};

static const char GONE[] = "{\"type\":\"offline\"}";

struct Broker {
    Hub *hub;
    BrokerSettings settings;
    BrokerRole role;
    uv_async_t wake;
    uv_thread_t thread;
    Mailbox outgoing;
    Mailbox incoming;
    atomic_bool stopping;
    _Atomic uint64_t acknowledged_id;
    unsigned link; // the loop's own: the number of the link that is up, or 0

    // The thread's own.
    unsigned links_made;
    bool connected;
    Problem failure;
    int unconfirmed_count;
    struct {
        int message_id;
        uint64_t spot_id;
    } unconfirmed[MAX_UNCONFIRMED];
};

static void make_topic(const Broker *broker, const char *node, const char *leaf,
                       char topic[TOPIC_BYTES]) {
    (void)snprintf(topic, TOPIC_BYTES, "%s/%s/%s", broker->settings.prefix, node, leaf);
}

// News of the link goes in line with the messages, and is never refused.
static void tell_link(Broker *broker, const char *failure) {
    Mail *mail = mail_create(failure, strlen(failure));
    mail->link = failure[0] ? 0 : ++broker->links_made;
    (void)mailbox_put(&broker->incoming, mail, SIZE_MAX, SIZE_MAX);
    (void)uv_async_send(&broker->wake);
}

static void on_connect(struct mosquitto *client, void *context, int code) {
    Broker *broker = context;
    if (code) {
        problem_set(&broker->failure, "%s Check the user name and password",
                    mosquitto_connack_string(code));
        return;
    }
    for (const char *const *leaf = broker->role.leaves; *leaf; leaf++) {
        char topic[TOPIC_BYTES];
        make_topic(broker, broker->role.node, *leaf, topic);
        (void)mosquitto_subscribe(client, NULL, topic, 1);
    }
    broker->connected = true;
    tell_link(broker, "");
}

static void on_confirmed(struct mosquitto *client, void *context, int message_id) {
    (void)client;
    Broker *broker = context;
    for (int i = 0; i < broker->unconfirmed_count; i++) {
        if (broker->unconfirmed[i].message_id == message_id) {
            if (broker->unconfirmed[i].spot_id) {
                broker->acknowledged_id = broker->unconfirmed[i].spot_id;
            }
            broker->unconfirmed[i] = broker->unconfirmed[--broker->unconfirmed_count];
            return;
        }
    }
}

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *message) {
    (void)client;
    Broker *broker = context;
    // An empty message only clears a retained one.
    if (message->payloadlen == 0 || strlen(message->topic) <= strlen(broker->settings.prefix)) {
        return;
    }
    bool fits = message->payloadlen <= BROKER_MAX_MESSAGE_BYTES;
    Mail *mail = mail_create(message->payload, fits ? (size_t)message->payloadlen : 0);
    const char *node = message->topic + strlen(broker->settings.prefix) + 1;
    size_t length = strcspn(node, "/");
    (void)snprintf(mail->node, sizeof mail->node, "%.*s",
                   length < NODE_NAME_BYTES ? (int)length : 0, node);
    (void)snprintf(mail->leaf, sizeof mail->leaf, "%s", strrchr(message->topic, '/') + 1);
    // A hub notices a missing spot by the next one, and asks for it.
    (void)mailbox_put(&broker->incoming, mail, BROKER_MAX_INCOMING, BROKER_MAX_QUEUED_BYTES);
    (void)uv_async_send(&broker->wake);
}

// False once nothing is left to send or to be confirmed.
static bool send_mail(Broker *broker, struct mosquitto *client) {
    while (broker->unconfirmed_count < MAX_UNCONFIRMED && !mosquitto_want_write(client)) {
        Mail *mail = mailbox_take(&broker->outgoing);
        if (!mail) {
            return broker->unconfirmed_count > 0;
        }
        char topic[TOPIC_BYTES];
        make_topic(broker, mail->node, mail->leaf, topic);
        int message_id = 0;
        // Mail for an earlier link would overtake the spots that were lost with that link.
        if (mail->link == broker->links_made &&
            mosquitto_publish(client, &message_id, topic, (int)mail->length, mail->text,
                              !mail->expendable, mail->retained) == MOSQ_ERR_SUCCESS &&
            !mail->expendable) {
            broker->unconfirmed[broker->unconfirmed_count].message_id = message_id;
            broker->unconfirmed[broker->unconfirmed_count++].spot_id = mail->spot_id;
        }
        free(mail);
    }
    return true;
}

static int start_connecting(Broker *broker, struct mosquitto *client) {
    const BrokerSettings *settings = &broker->settings;
    mosquitto_connect_callback_set(client, on_connect);
    mosquitto_publish_callback_set(client, on_confirmed);
    mosquitto_message_callback_set(client, on_message);
    (void)mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    int code = mosquitto_username_pw_set(client, settings->user, settings->password);
    if (!code && broker->role.has_will) {
        char topic[TOPIC_BYTES];
        make_topic(broker, broker->role.node, "status", topic);
        code = mosquitto_will_set(client, topic, sizeof GONE - 1, GONE, 1, true);
    }
    if (!code && settings->tls) {
        code = mosquitto_tls_set(client, settings->ca_file,
                                 settings->ca_file ? NULL : "/etc/ssl/certs", settings->certificate,
                                 settings->key, NULL);
    }
    return code ? code
                : mosquitto_connect_async(client, settings->address.host, settings->address.port,
                                          KEEPALIVE_S);
}

static void explain(Broker *broker, int code) {
    const char *cause = code ? mosquitto_strerror(code) : "It does not answer.";
    const char *advice =
        code == MOSQ_ERR_TLS || (broker->settings.tls && !broker->connected)
            ? "Check that it runs with TLS, and its certificate's name and authority"
            : "Check that it runs, and whether it needs TLS";
    if (!broker->failure.text[0]) {
        problem_set(&broker->failure, "%s%s %s", cause, strchr(cause, '.') ? "" : ".", advice);
    }
}

// One link, from connecting until it fails or the broker is stopped. The socket is then closed
// without a goodbye, so that the broker always sends the will.
static void run_link(Broker *broker) {
    broker->connected = false;
    broker->unconfirmed_count = 0;
    broker->failure.text[0] = '\0';
    struct mosquitto *client = mosquitto_new(NULL, true, broker);
    int code = client ? start_connecting(broker, client) : MOSQ_ERR_NOMEM;
    uint64_t deadline_ms = clock_monotonic_ms() + CONNECT_LIMIT_MS;
    while (!code && !broker->stopping &&
           (broker->connected || clock_monotonic_ms() < deadline_ms)) {
        if (broker->connected) {
            (void)send_mail(broker, client);
        }
        code = mosquitto_loop(client, TURN_MS, 1);
    }
    explain(broker, code);
    deadline_ms = clock_monotonic_ms() + FAREWELL_LIMIT_MS;
    while (!code && broker->connected && clock_monotonic_ms() < deadline_ms &&
           send_mail(broker, client)) {
        code = mosquitto_loop(client, TURN_MS, 1);
    }
    mosquitto_destroy(client);
}

static void work(void *context) {
    Broker *broker = context;
    for (unsigned wait_ms = FIRST_RETRY_MS; !broker->stopping;) {
        run_link(broker);
        tell_link(broker, broker->failure.text);
        wait_ms = broker->connected ? FIRST_RETRY_MS : wait_ms;
        for (unsigned waited_ms = 0; waited_ms < wait_ms && !broker->stopping;
             waited_ms += TURN_MS) {
            uv_sleep(TURN_MS);
        }
        wait_ms = 2 * wait_ms < LONGEST_RETRY_MS ? 2 * wait_ms : LONGEST_RETRY_MS;
    }
}

static void change_link(Broker *broker, const Mail *mail) {
    Problem *shown = &broker->hub->broker_problem;
    if (strcmp(shown->text, mail->text) == 0) {
        return;
    }
    char address[ADDRESS_TEXT_BYTES];
    address_format(&broker->settings.address, address);
    if (mail->link) {
        broker->hub->settings.log("connected to the MQTT broker at %s", address);
    } else {
        broker->hub->settings.log("no link to the MQTT broker at %s: %s. Trying again", address,
                                  mail->text);
    }
    problem_set(shown, "%s", mail->text);
    broker->link = mail->link;
    broker->role.on_link(broker->role.context, mail->link != 0);
    hub_publish_status(broker->hub);
}

// One at a turn, since a page of spots is a lot of work.
static void read_mail(uv_async_t *wake) {
    Broker *broker = wake->data;
    Mail *mail = mailbox_take(&broker->incoming);
    if (!mail) {
        return;
    }
    if (mail->leaf[0]) {
        json_t *payload = json_loadb(mail->text, mail->length, 0, NULL);
        if (json_is_object(payload) && is_node_name(mail->node)) {
            broker->role.on_message(broker->role.context, mail->node, mail->leaf, payload);
        } else {
            broker->hub->counts.bad_mqtt_messages++;
        }
        json_decref(payload);
    } else {
        change_link(broker, mail);
    }
    free(mail);
    (void)uv_async_send(wake);
}

Broker *broker_create(Hub *hub, const BrokerSettings *settings, const BrokerRole *role,
                      Problem *problem) {
    const char *files[] = {settings->ca_file, settings->certificate, settings->key};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i] && access(files[i], R_OK) != 0) {
            problem_set(problem, "cannot read %s for MQTT: %s", files[i], strerror(errno));
            return NULL;
        }
    }
    (void)mosquitto_lib_init();
    Broker *broker = allocate(1, sizeof *broker);
    broker->hub = hub;
    broker->settings = *settings;
    broker->role = *role;
    mailbox_init(&broker->outgoing);
    mailbox_init(&broker->incoming);
    hub->has_broker = true;
    problem_set(&hub->broker_problem, "Not connected yet");
    broker->wake.data = broker;
    // Like memory, these run out only when the machine is past serving.
    if (uv_async_init(hub->loop, &broker->wake, read_mail) ||
        uv_thread_create(&broker->thread, work, broker)) {
        hub->settings.log("cannot start a thread; raise the limit on processes");
        exit(EXIT_FAILURE);
    }
    return broker;
}

void broker_stop(Broker *broker) {
    broker->stopping = true;
    (void)uv_thread_join(&broker->thread);
    uv_close((uv_handle_t *)&broker->wake, NULL);
}

void broker_destroy(Broker *broker) {
    mailbox_release(&broker->outgoing);
    mailbox_release(&broker->incoming);
    (void)mosquitto_lib_cleanup();
    free(broker);
}

bool broker_publish(Broker *broker, const Publication *publication) {
    if (!broker->link) {
        return false;
    }
    Mail *mail = mail_create(publication->message->text, publication->message->length);
    (void)snprintf(mail->node, sizeof mail->node, "%s", publication->node);
    (void)snprintf(mail->leaf, sizeof mail->leaf, "%s", publication->leaf);
    mail->link = broker->link;
    mail->retained = publication->retained;
    mail->expendable = publication->expendable;
    mail->spot_id = publication->spot_id;
    int share = publication->expendable ? 2 : 1;
    return mailbox_put(&broker->outgoing, mail, BROKER_MAX_OUTGOING / share,
                       BROKER_MAX_QUEUED_BYTES / share);
}

uint64_t broker_acknowledged_id(const Broker *broker) {
    return broker->acknowledged_id;
}
