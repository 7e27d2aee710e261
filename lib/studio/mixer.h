// SPDX-License-Identifier: GPL-3.0-or-later
// The vision mixer: chooses among synchronised sources, and goes from one to another.
//
// From back to front, the programme is: the chosen input, the inset, the key, the fade to black.
#pragma once

#include "video/frame_set.h"

/// In place of an input's number, turns the inset or the key off.
#define SC_NO_INPUT (-1)

typedef struct {
    int programme, preview; ///< as selected
    unsigned on_air;        ///< a bit for each input that the last frame showed
} sc_tally;

typedef struct sc_mixer sc_mixer;

/// It starts with input 0 on programme and on preview, set to cut.
sc_mixer *sc_mixer_create(int inputs, sc_raster raster, sc_error *error);
void sc_mixer_destroy(sc_mixer *mixer);

/// After the first frame, a change of programme is made with the transition.
bool sc_mixer_set_programme(sc_mixer *mixer, int input, sc_error *error);
bool sc_mixer_set_preview(sc_mixer *mixer, int input, sc_error *error);
/// Exchanges programme and preview.
void sc_mixer_take(sc_mixer *mixer);

/// The priority selector: the highest requested input takes the programme's place.
bool sc_mixer_set_request(sc_mixer *mixer, int input, bool requested, sc_error *error);
/// Replaces all the requests.
bool sc_mixer_set_requests(sc_mixer *mixer, const int *inputs, size_t count, sc_error *error);

/// "cut", "dissolve" or "wipe".
bool sc_mixer_set_transition(sc_mixer *mixer, const char *transition, sc_error *error);
/// The length of a dissolve, a wipe, and the fade to black.
bool sc_mixer_set_transition_s(sc_mixer *mixer, double seconds, sc_error *error);

/// Picture in picture, at the top right.
bool sc_mixer_set_inset(sc_mixer *mixer, int input, sc_error *error);
/// An input laid over the programme, which shows wherever that input is transparent.
bool sc_mixer_set_key(sc_mixer *mixer, int input, sc_error *error);
void sc_mixer_set_black(sc_mixer *mixer, bool black);

/// Makes one frame of each. They are good until the next call, or until the sources' frames change.
void sc_mixer_mix(sc_mixer *mixer, const sc_frame_set *set, sc_run *programme, sc_run *preview);

sc_tally sc_mixer_tally(const sc_mixer *mixer);
