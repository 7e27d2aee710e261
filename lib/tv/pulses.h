// SPDX-License-Identifier: GPL-3.0-or-later
// Draws the pulses of one line, with shaped edges that may fall anywhere between samples.
// Each function works on the clock->samples samples of the clock's current line.
#pragma once

#include "tv/timing.h"

/// The samples from `first` up to `end`.
typedef struct {
    size_t first;
    size_t end;
} sc_sample_span;

/// The samples that a pulse between two times touches, its edges included.
sc_sample_span sc_tv_sync_span(const sc_tv_line_clock *clock, double start_us, double end_us);

/// Shapes the two ends of what `out` holds over that span.
void sc_tv_sync_shape(const sc_tv_line_clock *clock, double start_us, double end_us, float *out);

/// Writes a pulse that rises from 0 to `level`, over its span only.
void sc_tv_sync_draw_pulse(const sc_tv_line_clock *clock, double start_us, double end_us,
                           float level, float *out);

/// Writes the whole line: its sync pulses at `level`, and 0 elsewhere.
void sc_tv_sync_draw(const sc_tv_line_clock *clock, const sc_tv_line *line, float level,
                     float *out);

/// Writes the PAL or NTSC burst, over its span only, if the line has one.
void sc_tv_sync_draw_burst(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out);

/// The subcarrier's phase at one of the line's samples, with 32 bits to the turn.
uint32_t sc_tv_sync_subcarrier_phase(const sc_tv_line_clock *clock, size_t sample);
