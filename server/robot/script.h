// The words of a contact, for the robot and for its simulated partner.
#pragma once

#include "server/robot/contact.h"

enum {
    SCRIPT_BYTES = 512, // holds any over, since each detail is limited
    SCRIPT_EXCHANGE = 1 << DETAIL_RST | 1 << DETAIL_NAME | 1 << DETAIL_QTH,
};

typedef struct {
    char text[SCRIPT_BYTES];
} Script;

Script script_cq(const Details *own);
Script script_qrz(const Details *own);
Script script_doubt(const Details *own, const char *their_call);

// `tells` and `asks` have a bit for each Detail.
Script script_over(const Details *own, const char *their_call, unsigned tells, unsigned asks);
Script script_farewell(const Details *own, const Details *theirs);
