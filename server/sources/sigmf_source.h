// A SigMF recording as a source, with its gaps.
#pragma once

#include "server/sources/recording.h"

// Whether the settings name either file of a SigMF pair, and do not ask for raw samples.
bool sigmf_is_named(const RecordingSettings *settings);

// A rate or centre in the settings overrides the file's. NULL on failure.
Source *sigmf_source_open(const RecordingSettings *settings, Problem *problem);
