// The INI file, and the value of every setting.
#include "server/config/config_file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Settings settings = settings_default();
    ConfigFile *file = config_file_read(fuzz_save("brass.ini", data, size), &settings, fuzz_log);
    if (file) {
        REQUIRE(settings.receiver_count <= SETTINGS_MAX_RECEIVERS);
        Problem problem = {0};
        const void *field = NULL;
        fuzz_require_reason(settings_check(&settings, &field, &problem), &problem);
    }
    config_file_destroy(file);
    return 0;
}
