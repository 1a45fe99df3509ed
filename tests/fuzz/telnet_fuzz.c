// What a telnet client sends: negotiation, the login and commands.
#include <ctype.h>
#include <stdlib.h>

#include "proto/telnet_input.h"
#include "server/network/telnet/telnet_commands.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/fuzz_hub.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const TelnetSettings settings = {.operator_name = "", .qth = "", .grid = ""};
    TelnetInput input = {0};
    char login[TELNET_LOGIN_BYTES] = "";
    char *answers = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&answers, &length);
    bool open = true;
    for (size_t i = 0; open && i < size; i++) {
        if (telnet_input_execute(&input, data[i]) == TELNET_LINE) {
            open = telnet_answer(fuzz_hub(), &settings, login, input.line, out);
        }
    }
    REQUIRE(fclose(out) == 0);
    for (size_t i = 0; i < length; i++) {
        REQUIRE(isprint((unsigned char)answers[i]) || answers[i] == '\r' || answers[i] == '\n');
    }
    free(answers);
    return 0;
}
