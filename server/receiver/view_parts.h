// What a view is made of; only the receiver makes one.
#pragma once

#include "server/receiver/channels.h"
#include "server/receiver/view.h"

struct ReceiverView {
    const Channelizer *channelizer;
    const Channels *channels;
    double center_hz;
    double t;
};
