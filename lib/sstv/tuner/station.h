// SPDX-License-Identifier: GPL-3.0-or-later
// What is known of one signal, and how each window adds to it. It is a plain value: a signal is
// tried out on a new one, which then replaces the old one or is dropped.
#pragma once

#include "sstv/tuner/fm/finder.h"
#include "sstv/tuner/sideband/follower.h"

typedef enum { SC_SIGNAL_AUTO, SC_SIGNAL_FM, SC_SIGNAL_USB, SC_SIGNAL_LSB } sc_signal_kind;

/// Its frequencies are from the middle of the input.
typedef struct {
    bool is_sideband;
    sc_fm_signal fm;
    sc_sideband_follower sideband;
    sc_heard heard;
    double since_s[SC_HEARD_COUNT]; ///< since it was last heard as that, or better
    double carrier_to_noise_hz;
    double since_steady_s; ///< since it was a steady carrier that no sync pulse broke
    bool had_header;       ///< on its sideband
} sc_station;

/// One window of a channel, and the means to examine it.
typedef struct {
    double channel_hz;
    const sc_window *window;
    const sc_survey *survey;
    sc_transforms *transforms;
    sc_fm_finder *fm_finder;
    sc_signal_kind kind;
    bool pinned; ///< the carrier is where the station was made
    double access_tone_hz;
} sc_station_view;

/// A station not yet heard, with its carrier at `hz`.
sc_station sc_station_make(double hz, sc_signal_kind kind);

/// Moves on by a hop.
void sc_station_advance(sc_station *station);
void sc_station_examine(sc_station *station, const sc_station_view *view);

double sc_station_carrier_hz(const sc_station *station);

/// The middle of its signal, and how far that reaches to each side.
double sc_station_middle_hz(const sc_station *station);
double sc_station_reach_hz(const sc_station *station);

/// What another signal must beat to take its place. It outlasts a pause or a fade.
sc_heard sc_station_claim(const sc_station *station);

/// Whether it is FM by one tone, or was so lately that this may be a fade.
bool sc_station_has_fm_tone(const sc_station *station);
