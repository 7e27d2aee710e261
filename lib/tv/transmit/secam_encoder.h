// SPDX-License-Identifier: GPL-3.0-or-later
// SECAM's frequency-modulated subcarrier, a line at a time.
#pragma once

#include "tv/pulses.h"

typedef struct sc_secam_encoder sc_secam_encoder;

sc_secam_encoder *sc_secam_encoder_create(const sc_tv_line_clock *clock, sc_error *error);
void sc_secam_encoder_destroy(sc_secam_encoder *encoder);

/// Adds the subcarrier to the line in `out`. Over the samples of `picture`, `difference` holds
/// R - Y or B - Y, whichever the line's ident calls for.
void sc_secam_encoder_add(sc_secam_encoder *encoder, const sc_tv_line_clock *clock,
                          const sc_tv_line *line, sc_sample_span picture, const float *difference,
                          float *out);
