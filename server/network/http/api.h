// The routes of the HTTP API.
#pragma once

#include "server/network/session.h"

// False if there is no such route.
bool api_answer(Session *session, const char *path);
