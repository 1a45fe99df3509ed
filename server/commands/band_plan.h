// The segments in which data modes crowd out Morse: FT8, FT4 and WSPR.
#pragma once

#include <stddef.h>

#include "server/receiver/receiver.h"

const FrequencyRange *band_plan_data_segments(size_t *count);
