// SPDX-License-Identifier: GPL-3.0-or-later
// How far the last second and a half of some sound is one tone that moves as SSTV's does.
#pragma once

#include "base/error.h"

typedef enum {
    SC_TONE_NONE,   ///< noise, speech, silence or a whistle
    SC_TONE_MOVING, ///< also RTTY, a flute, or SSTV that is weak or mistuned
    SC_TONE_PULSED, ///< with short visits to 1200 Hz from above
} sc_tone_kind;

typedef struct {
    sc_tone_kind kind;
    double snr;   ///< of a tone of steady strength over the rest, as a ratio of powers
    double power; ///< between 900 and 2500 Hz, so hum and DC do not count
} sc_tone;

typedef struct sc_tone_meter sc_tone_meter;

sc_tone_meter *sc_tone_meter_create(double rate_hz, sc_error *error);
void sc_tone_meter_destroy(sc_tone_meter *meter);

/// Takes every `stride`th float, `count` times.
void sc_tone_meter_write(sc_tone_meter *meter, const float *samples, size_t stride, size_t count);

sc_tone sc_tone_meter_read(const sc_tone_meter *meter);
