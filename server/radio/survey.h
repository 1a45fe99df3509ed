// Lists the radios that SoapySDR finds, with what each can be set to.
#pragma once

#include <stdio.h>

// `args` narrows the search, and may be "". Returns how many it found.
size_t survey_print_radios(const char *args, FILE *out);

// The file names of the installed driver modules, with commas between them, or "none".
void survey_list_modules(char *text, size_t size);
