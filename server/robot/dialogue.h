// The robot's side of a contact, as a pure state machine: events and time in, text to send out.
#pragma once

#include "server/robot/copy.h"
#include "server/robot/listener.h"
#include "server/robot/script.h"
#include "server/robot/settings.h"

enum {
    DIALOGUE_REACH_HZ = 250,     // of callers from our frequency
    DIALOGUE_LOCK_HZ = 40,       // of the station being worked from where it called
    DIALOGUE_QRL_TIMES = 2,      // before the first CQ
    DIALOGUE_MAX_REPEATS = 2,    // requests for one thing
    DIALOGUE_MAX_OVERS = 10,     // of ours in one exchange
    DIALOGUE_MAX_LISTEN_S = 300, // to one over
};

typedef enum {
    STAGE_IDLE,
    STAGE_CHECKING,
    STAGE_CALLING,
    STAGE_EXCHANGING,
    STAGE_SIGNING,
} Stage;

typedef struct {
    RobotSettings settings;
    Details own; // in upper case, and without a report
    double freq_hz;
    double wpm; // of QRL? and CQ
} DialogueSetup;

// Only the first four fields are for others to read. All zero is idle.
typedef struct {
    Stage stage;
    const char *ending; // why it has become idle
    double present_until_s;
    Contact contact; // from STAGE_EXCHANGING on

    DialogueSetup setup;
    Listener listener;
    Script script; // the last that was sent
    double wpm;
    bool sending;
    double listening_since_s;
    int rounds;  // QRLs, CQs or overs in this stage
    int queries; // for a caller's call, since the last CQ
    CallTally callers;
    double caller_hz;
    Detail asked; // in our last over; DETAIL_COUNT if nothing was
    int times_asked[DETAIL_COUNT];
    int silences; // in a row
    bool contact_due;
} Dialogue;

// Starting counts as a confirmation of presence.
void dialogue_start(Dialogue *dialogue, const DialogueSetup *setup, double now_s);
void dialogue_confirm(Dialogue *dialogue, double now_s);

// The text must outlive the dialogue.
void dialogue_stop(Dialogue *dialogue, const char *why, double now_s);

// True if the event is one that it listens to.
bool dialogue_hear(Dialogue *dialogue, const Event *event, double now_s);

// The last text has been keyed.
void dialogue_sent(Dialogue *dialogue, double now_s);

// Call it several times a second. Gives text to send at `*wpm`, or NULL. Whenever it leaves the
// dialogue idle, the caller must stop sending.
const char *dialogue_advance(Dialogue *dialogue, double now_s, double *wpm);

// Gives each finished contact once, or NULL. Ask after every advance and stop.
const Contact *dialogue_take_contact(Dialogue *dialogue);
