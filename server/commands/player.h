// Runs a skimmer at real time on a thread of its own, and brings its events to the hub on the loop.
#pragma once

#include <stdatomic.h>
#include <uv.h>

#include "server/commands/skim_options.h"
#include "server/hub/hub.h"
#include "server/sources/source.h"

typedef struct Player Player;

// `stop` is the flag that ends the source's waits. It and the source must outlive the player. NULL
// on failure.
Player *player_create(Source *source, const SkimOptions *options, atomic_bool *stop,
                      Problem *problem);

// False on failure; the player must then still be stopped.
bool player_start(Player *player, uv_loop_t *loop, Hub *hub, Problem *problem);

// Waits for the thread. Let the loop run out before player_destroy().
void player_stop(Player *player);

// Whether the source failed. The cause has been logged.
bool player_failed(const Player *player);
void player_destroy(Player *player);
