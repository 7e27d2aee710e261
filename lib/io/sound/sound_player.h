// SPDX-License-Identifier: GPL-3.0-or-later
// Plays a sound file or a pipe at a given rate, once or over and over.
#pragma once

#include "io/input.h"

typedef struct sc_sound_player sc_sound_player;

/// A pipe is not opened until the first read, as that may wait. Anything else is checked now.
sc_sound_player *sc_sound_player_create(const char *path, double rate_hz, bool repeat,
                                        sc_patience patience, sc_error *error);
void sc_sound_player_destroy(sc_sound_player *player);

/// Sets `count`, whatever the outcome. After a failure, which may be damage that was bridged, it
/// can be read again.
sc_read sc_sound_player_read(sc_sound_player *player, float *samples, size_t room, size_t *count,
                             sc_error *error);
