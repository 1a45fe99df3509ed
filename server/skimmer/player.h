// Runs one receiver at real time on a thread of its own, and gives what it hears to a feed.
#pragma once

#include <stdatomic.h>

#include "server/keyer/keyer.h"
#include "server/outputs/outputs.h"
#include "server/skimmer/skim_tables.h"

typedef struct Player Player;

// Opens the source of the receiver at `index`. Setting `*stop` ends every wait. The arguments must
// outlive the player. NULL on failure.
Player *player_create(const Settings *settings, size_t index, const SkimTables *tables,
                      atomic_bool *stop, Problem *problem);

// Whether its radio was not there to be opened, and why.
bool player_is_absent(const Player *player, Problem *problem);

// Its source if that is the demo band, or else NULL.
Source *player_demo(Player *player);

// It does not listen while `keyer` transmits. That may be NULL, or must outlive the player.
bool player_start(Player *player, Outputs *outputs, const Keyer *keyer, Problem *problem);

// After `*stop` is set: waits until the last events are in the feed.
void player_join(Player *player);

// Whether the source failed. The cause has been logged.
bool player_failed(const Player *player);
void player_destroy(Player *player);
