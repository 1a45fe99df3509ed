// Lists the radios that SoapySDR finds, with what each can be set to.
#pragma once

#include <stdio.h>

// `args` narrows the search, and may be "". Returns how many it found.
size_t survey_print_radios(const char *args, FILE *out);
