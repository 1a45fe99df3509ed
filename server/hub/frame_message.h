// A tap's frame as a `waterfall`, `audio` or `channels` message.
#pragma once

#include "server/hub/message.h"
#include "server/hub/taps.h"
#include "server/hub/transcripts.h"

// The transcripts give the stations their calls.
Message *frame_message(const Frame *frame, const ReceiverStatus *receiver,
                       const Transcripts *transcripts);
