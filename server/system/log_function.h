// Where the outputs tell the operator what has gone wrong.
#pragma once

// Takes one line, from any thread.
typedef __attribute__((format(printf, 1, 2))) void LogFunction(const char *format, ...);
