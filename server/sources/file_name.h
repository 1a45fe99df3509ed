// What SDR programs put in the names of their recordings.
#pragma once

#include "server/sources/facts.h"
#include "server/sources/raw_format.h"

// Adds to the facts what they lack. Their rate, if known, is not mistaken for a centre.
void file_name_read(const char *path, Facts *facts);

// RAW_NONE unless the name is that of a file with no header.
RawFormat file_name_format(const char *path);
