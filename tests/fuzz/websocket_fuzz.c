// A WebSocket client's requests, one a line.
#include <stdlib.h>
#include <string.h>

#include "server/network/websocket/requests.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/fuzz_hub.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Client *client = fuzz_client_create();
    char *text = fuzz_string(data, size);
    char *rest = text;
    for (const char *request = NULL; (request = strsep(&rest, "\n"));) {
        requests_execute(client, request, strlen(request));
        REQUIRE(fuzz_client_drain(client) > 0);
    }
    free(text);
    client_destroy(client);
    return 0;
}
