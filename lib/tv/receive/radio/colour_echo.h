// SPDX-License-Identifier: GPL-3.0-or-later
// The colour band's share of a ghost. The field sync gives a ghost's strength and delay, but not
// the phase with which it brings the subcarrier back. That is fitted, by least squares, to what is
// left of the burst's ghost on the blank lines of the field blanking.
#pragma once

#include "tv/receive/lock/line_lock.h"

typedef struct sc_colour_echo sc_colour_echo;

/// How far the echo's filter reaches either side of its delay.
#define SC_COLOUR_ECHO_REACH_US 0.4

sc_colour_echo *sc_colour_echo_create(double rate_hz, sc_error *error);
void sc_colour_echo_destroy(sc_colour_echo *echo);

/// Sets the delay in samples, or 0 for no echo, and the most gain that it may have.
void sc_colour_echo_place(sc_colour_echo *echo, size_t delay, float most_gain);

/// Takes each line of the video from which the echo is being subtracted.
void sc_colour_echo_learn(sc_colour_echo *echo, const sc_locked_line *line);

/// The most samples that can be done at once.
size_t sc_colour_echo_stride(const sc_colour_echo *echo);

/// Takes the echo of what came before out of `count` samples.
void sc_colour_echo_subtract(const sc_colour_echo *echo, float *samples, size_t count);
