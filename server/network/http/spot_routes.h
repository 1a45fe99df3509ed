// The HTTP routes that search the history. Each responds once the store has answered.
#pragma once

#include "server/network/session.h"

void spot_routes_list(Session *session);
void spot_routes_export(Session *session);
void spot_routes_activity(Session *session);
