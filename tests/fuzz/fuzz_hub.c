#include "tests/fuzz/fuzz_hub.h"

#include "tests/fuzz/fuzz.h"

Hub *fuzz_hub(void) {
    static uv_loop_t loop;
    static Hub *hub;
    if (hub) {
        return hub;
    }
    REQUIRE(uv_loop_init(&loop) == 0);
    const HubSettings settings = {
        .version = "1", .node = "here", .call = "K1A", .log = fuzz_log, .store.log = fuzz_log};
    hub = hub_create(&loop, &settings);
    REQUIRE(hub_add_feed(hub, &(FeedInfo){.name = "rx", .rate_hz = 48e3, .center_hz = 7e6}));
    const EventStamp stamp = {.utc_ms = hub_now_ms(), .node = "here", .receiver = "rx"};
    const Event text = {.type = EVENT_TEXT, .channel = 1, .freq_hz = 7.01e6, .text = "CQ"};
    const Event spot = {.type = EVENT_SPOT,
                        .channel = 1,
                        .freq_hz = 7.01e6,
                        .spot = {.call = "K1ABC", .kind = "cq"}};
    hub_publish(hub, &text, &stamp);
    hub_publish(hub, &spot, &stamp);
    return hub;
}

static void ignore_wake(Client *client) {
    (void)client;
}

Client *fuzz_client_create(void) {
    Client *client = client_create(fuzz_hub(), NULL, ignore_wake, NULL);
    client->subscriber.topics |= TOPIC_SPOTS | TOPIC_HEARD | TOPIC_TEXT;
    while (client_peek(client)) {
        client_advance(client);
    }
    return client;
}

size_t fuzz_client_drain(Client *client) {
    size_t count = 0;
    for (const Message *message = NULL; (message = client_peek(client)); count++) {
        json_t *json = json_loadb(message->text, message->length, 0, NULL);
        REQUIRE(json_is_object(json));
        json_decref(json);
        client_advance(client);
    }
    return count;
}
