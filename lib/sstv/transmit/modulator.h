// SPDX-License-Identifier: GPL-3.0-or-later
// Sends one slow-scan frame after another, asking for each row only when it is about to be sent.
//
// When a read comes up short, the modulator wants either rows or, if the frame is over, to be
// started again or closed. A frame follows the one before with no gap and no jump of phase.
#pragma once

#include "sstv/mode.h"

typedef struct {
    sc_sstv_mode mode; ///< its width may be changed, up to SC_MAX_SIDE, but not its timing
    sc_sstv_range range;
    bool keying_tones;
    const char *station_id; ///< NULL or empty for none; see sc_sstv_check_station_id()
} sc_sstv_frame;

typedef struct sc_sstv_modulator sc_sstv_modulator;

/// An `analytic` sample is two floats, I and Q.
sc_sstv_modulator *sc_sstv_modulator_create(double rate_hz, bool analytic, sc_error *error);
void sc_sstv_modulator_destroy(sc_sstv_modulator *modulator);

/// The amplitude of a steady tone, from 0 to 1.
bool sc_sstv_modulator_set_level(sc_sstv_modulator *modulator, double level, sc_error *error);

void sc_sstv_modulator_start(sc_sstv_modulator *modulator, const sc_sstv_frame *frame);

size_t sc_sstv_modulator_read(sc_sstv_modulator *modulator, float *samples, size_t count);

/// After a short read: the first of the rows that it wants, or -1 if the frame is over.
int sc_sstv_modulator_wanted_row(const sc_sstv_modulator *modulator);

/// Copies the wanted rows: as many as the mode has in a cycle.
void sc_sstv_modulator_write_rows(sc_sstv_modulator *modulator, const sc_pixel *pixels);

/// How long after the next sample to be read the wanted rows, or the next frame, will start.
double sc_sstv_modulator_lead_s(const sc_sstv_modulator *modulator);

/// Ends the transmission, and abandons any frame in progress. Read until a read comes up short
/// before starting again.
void sc_sstv_modulator_close(sc_sstv_modulator *modulator);
