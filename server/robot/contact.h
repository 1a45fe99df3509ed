// What two stations tell each other, and the record of it.
#pragma once

#include <stdint.h>

enum {
    DETAIL_BYTES = 48
};

typedef enum {
    DETAIL_CALL,
    DETAIL_RST,
    DETAIL_NAME,
    DETAIL_QTH,
    DETAIL_COUNT,
} Detail;

// Empty where unknown.
typedef struct {
    char of[DETAIL_COUNT][DETAIL_BYTES];
} Details;

typedef struct {
    Details theirs; // with the report that they gave
    Details ours;
    double start_s; // on the dialogue's clock, like the next
    double end_s;
} Contact;
