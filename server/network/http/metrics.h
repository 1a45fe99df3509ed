// The server's figures in Prometheus's text format.
#pragma once

#include "server/hub/hub.h"

Message *metrics_text(const Hub *hub);
