// A simulated station. It copies a key's edges with a real receiver, and answers what it has read.
#pragma once

#include "server/practice/lesson.h"
#include "server/robot/contact.h"

typedef struct {
    Details own;     // with the report that it gives
    double wpm;      // 0: a little slower than whoever it answers
    int fade_every;  // its first call loses every so many marks; 0 loses none
    unsigned omits;  // a bit for each Detail that it gives only when asked
    unsigned misses; // a bit for each Detail that it asks for once
    bool occupies;   // it answers QRL? with a yes
} Persona;

typedef struct Partner Partner;

// The alphabet must outlive it.
Partner *partner_create(const Alphabet *alphabet, const Persona *persona);
void partner_destroy(Partner *partner);

// The other station's key, on a clock that starts at 0. Repeat the state several times a second.
void partner_listen(Partner *partner, KeyState key);

// Whether its own key is down after the step.
bool partner_speak(Partner *partner, double step_s);

// It has signed off, and stays silent until it becomes someone else.
bool partner_is_done(const Partner *partner);
void partner_become(Partner *partner, const Persona *persona);

// What it has copied from the other station.
const Details *partner_copy(const Partner *partner);
