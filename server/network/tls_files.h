// Checks a certificate and its key before libwebsockets gets them: version 4.1 takes a missing file
// as one that comes later, and crashes on a wrong one.
#pragma once

#include "common/problem.h"

bool tls_files_check(const char *certificate, const char *key, Problem *problem);
