// The files of web/, compiled into the program by web/embed.cmake.
#pragma once

#include <stddef.h>

typedef struct {
    const char *path; // such as "/index.html"
    const unsigned char *bytes;
    size_t size;
} WebFile;

// Ends with a NULL path.
extern const WebFile WEB_FILES[];
