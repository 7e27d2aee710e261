// SPDX-License-Identifier: GPL-3.0-or-later
// The part of the radio's band that is searched, less the spike at 0 Hz. It is kept for the length
// of a window, so that any channel can be cut from it after the event.
#pragma once

#include "sstv/tuner/window.h"

/// A channel's centre is a multiple of this, so that its oscillator makes whole turns in a hop.
#define SC_CHANNEL_GRID_HZ 1000.0

typedef struct sc_band sc_band;

/// Keeps at least what lies within `reach_hz` of `centre_hz`. All other frequencies here are from
/// the middle of the input.
sc_band *sc_band_create(double rate_hz, double centre_hz, double reach_hz, sc_error *error);
void sc_band_destroy(sc_band *band);

/// Takes complex samples, or zeros for NULL, until the window is full. Returns how many.
size_t sc_band_write(sc_band *band, const float *samples, size_t count);
bool sc_band_full(const sc_band *band);

/// Moves the window on by a hop. The first window's hop begins at the first sample.
void sc_band_advance(sc_band *band);

/// Fills the window from sample `first` on. The oscillator's phase is 0 at sample 0.
void sc_band_cut(sc_band *band, double centre_hz, int first, sc_window *window);

/// The window's last hop, as it is kept.
typedef struct {
    const float *samples;
    size_t count;
    double rate_hz, centre_hz;
} sc_band_view;

sc_band_view sc_band_newest(const sc_band *band);
