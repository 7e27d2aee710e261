// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/band/interpolator.h"

#include "dsp/fir_design.h"
#include "kernels/channel_filter.h"

#include <stdlib.h>

#define ATTENUATION_DB 70.0

/// Taking the nearest of these makes an error 60 dB down, at a quarter of the input's rate.
enum { PHASES = SC_INTERPOLATION_ROWS };

struct sc_interpolator {
    int length;
    float taps[];
};

sc_interpolator *sc_interpolator_create(double pass, double stop, sc_error *error)
{
    const int length = (sc_fir_length(stop - pass, ATTENUATION_DB) + 15) / 16 * 16;
    sc_interpolator *interpolator =
        sc_allocate(1, sizeof *interpolator + sizeof(float) * PHASES * length, error);
    if (!interpolator)
        return NULL;
    interpolator->length = length;
    const int half = length / 2;
    for (int phase = 0; phase < PHASES; phase++)
        for (int tap = 0; tap < length; tap++) {
            const double distance = tap - (half - 1) - (double)phase / PHASES;
            interpolator->taps[phase * length + tap] =
                (float)((pass + stop) * sc_sinc((pass + stop) * distance) *
                        sc_kaiser(distance / half, ATTENUATION_DB));
        }
    return interpolator;
}

void sc_interpolator_destroy(sc_interpolator *interpolator)
{
    free(interpolator);
}

int sc_interpolator_reach(const sc_interpolator *interpolator)
{
    return interpolator->length / 2 + 1;
}

void sc_interpolate(const sc_interpolator *interpolator, const float *in, double start, double step,
                    float *out, size_t count)
{
    sc_interpolate_rows(in - (interpolator->length / 2 - 1), start, step, interpolator->taps,
                        interpolator->length, out, count);
}
