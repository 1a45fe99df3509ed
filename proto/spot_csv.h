// Spots as rows of CSV that are safe to open in a spreadsheet.
#pragma once

#include <jansson.h>
#include <stdio.h>

void spot_csv_header(FILE *out);

// Takes a spot as the protocol gives it.
void spot_csv_row(FILE *out, const json_t *spot);
