// What a hub gets from other nodes. Each line is a topic's last part, a space and the payload.
#include <stdlib.h>
#include <string.h>

#include "server/mqtt/collector.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/fuzz_hub.h"

// These four are linked in place of the broker's own, so that no socket is opened.
struct Broker {
    BrokerRole role;
};

static Broker only_broker;

Broker *broker_create(Hub *hub, const BrokerSettings *settings, const BrokerRole *role,
                      Problem *problem) {
    (void)hub, (void)settings, (void)problem;
    only_broker.role = *role;
    return &only_broker;
}

bool broker_publish(Broker *broker, const Publication *publication) {
    REQUIRE(broker == &only_broker && publication->message->length > 0);
    return true;
}

void broker_stop(Broker *broker) {
    broker->role.on_link(broker->role.context, false);
}

void broker_destroy(Broker *broker) {
    *broker = (Broker){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Hub *hub = fuzz_hub();
    static Client *client;
    client = client ? client : fuzz_client_create();
    // Or one high id would shut out every later spot.
    directory_node(&hub->directory, "far")->last_id = 0;
    hub->directory.receiver_count = 1;
    Collector *collector = collector_create(hub, &(BrokerSettings){0}, &(Problem){0});
    char *text = fuzz_string(data, size);
    char *rest = text;
    for (char *line = NULL; (line = strsep(&rest, "\n"));) {
        const char *leaf = strsep(&line, " ");
        json_t *payload = line ? json_loads(line, 0, NULL) : NULL;
        if (json_is_object(payload)) {
            only_broker.role.on_message(only_broker.role.context, "far", leaf, payload);
        }
        json_decref(payload);
    }
    (void)fuzz_client_drain(client);
    REQUIRE(!client->dropped);
    free(text);
    collector_stop(collector);
    collector_destroy(collector);
    return 0;
}
