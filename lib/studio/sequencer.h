// SPDX-License-Identifier: GPL-3.0-or-later
// A repeater's identification: shows the programme, or steps through its cards.
// Source 0 is the programme, and the others are the cards.
#pragma once

#include "video/frame_set.h"

typedef struct sc_sequencer sc_sequencer;

/// In "auto", with a dwell of 5 s and no interval.
sc_sequencer *sc_sequencer_create(int cards, sc_raster raster, sc_error *error);
void sc_sequencer_destroy(sc_sequencer *sequencer);

/// "programme", "cards", or "auto", which shows the cards while the programme has no signal.
bool sc_sequencer_set_mode(sc_sequencer *sequencer, const char *mode, sc_error *error);
bool sc_sequencer_set_dwell_s(sc_sequencer *sequencer, double dwell_s, sc_error *error);

/// After this long on the programme, one round of the cards cuts in. 0 for never.
bool sc_sequencer_set_interval_s(sc_sequencer *sequencer, double interval_s, sc_error *error);

/// A receiver sends snow when it has no signal, so it has to say. True at the start.
void sc_sequencer_set_signal(sc_sequencer *sequencer, bool signal);

/// Starts a round of the cards now.
void sc_sequencer_identify(sc_sequencer *sequencer);

/// The frame to send, good for as long as the sources' frames are.
sc_run sc_sequencer_choose(sc_sequencer *sequencer, const sc_frame_set *set);
