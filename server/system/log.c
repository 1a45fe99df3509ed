#include "server/system/log.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

#include "server/system/exit_status.h"

void log_line(const char *format, ...) {
    char line[LOG_MAX_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    // File names and library messages may hold line breaks or terminal escapes.
    for (char *byte = line; *byte; byte++) {
        if (iscntrl((unsigned char)*byte)) {
            *byte = ' ';
        }
    }
    (void)fprintf(stderr, "brass: %s\n", line);
}

int log_failure(const Problem *problem) {
    log_line("%s", problem->text);
    return EXIT_FAILED;
}
