#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <string.h>

#include "common/memory.h"
#include "server/store/archive.h"

static void add_spot(Archive *archive, uint64_t id) {
    static const char json[] = "{\"call\":\"K1AB\",\"kind\":\"cq\",\"freq_hz\":7e6,\"snr_db\":9}";
    SpotRow *row = allocate(1, sizeof *row + sizeof json);
    row->id = id;
    memcpy(row->json, json, sizeof json);
    archive_add(archive, row);
}

static void spots_that_memory_gives_up_leave_a_gap(void **state) {
    (void)state;
    Archive *archive = archive_create(&(StoreSettings){0});
    for (uint64_t id = 1; id <= STORE_MAX_UNSAVED; id++) {
        add_spot(archive, id);
    }
    assert_false(archive_has_gap(archive, 0));

    add_spot(archive, STORE_MAX_UNSAVED + 1);
    uint64_t forgotten_id = archive_forgotten_id(archive);
    assert_in_range(forgotten_id, 1, STORE_MAX_UNSAVED - 1);
    assert_true(archive_has_gap(archive, 0));
    assert_true(archive_has_gap(archive, forgotten_id - 1));
    assert_false(archive_has_gap(archive, forgotten_id));
    assert_false(archive_has_gap(archive, forgotten_id + 1));
    archive_destroy(archive);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spots_that_memory_gives_up_leave_a_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
