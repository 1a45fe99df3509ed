// SigMF metadata, whose own bytes serve as the samples.
#include "tests/fuzz/fuzz_source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    (void)fuzz_save("a.sigmf-data", data, size);
    fuzz_read_file(fuzz_save("a.sigmf-meta", data, size), size);
    return 0;
}
