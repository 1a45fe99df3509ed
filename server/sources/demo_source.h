// The endless simulated band, as a source.
#pragma once

#include <stdint.h>

#include "server/sources/source.h"

Source *demo_source_create(uint64_t seed);
