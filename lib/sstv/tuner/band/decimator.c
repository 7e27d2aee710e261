// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/band/decimator.h"

#include "dsp/fir_design.h"
#include "dsp/oscillator.h"
#include "kernels/channel_filter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A weak satellite may share the band with a pager's transmitter.
#define ATTENUATION_DB 75.0

enum { PIECE = 512 };

struct sc_decimator {
    int factor, length;
    double centre;
    float *low_pass, *taps_re, *taps_im;
};

sc_decimator *sc_decimator_create(int factor, double pass, sc_error *error)
{
    sc_decimator *decimator = sc_allocate(1, sizeof *decimator, error);
    if (!decimator)
        return NULL;
    const int length =
        factor == 1 ? 2 : (sc_fir_length(1.0 / factor - 2 * pass, ATTENUATION_DB) + 8) / 8 * 8;
    decimator->factor = factor;
    decimator->length = length;
    decimator->low_pass = sc_allocate(length, 5 * sizeof(float), error);
    if (!decimator->low_pass) {
        free(decimator);
        return NULL;
    }
    decimator->taps_re = decimator->low_pass + length;
    decimator->taps_im = decimator->taps_re + 2 * length;
    sc_fir_lowpass(decimator->low_pass + 1, length - 1, 0.5 / factor, ATTENUATION_DB);
    decimator->centre = NAN;
    sc_decimator_tune(decimator, 0);
    return decimator;
}

void sc_decimator_destroy(sc_decimator *decimator)
{
    if (!decimator)
        return;
    free(decimator->low_pass);
    free(decimator);
}

int sc_decimator_reach(const sc_decimator *decimator)
{
    return decimator->length / 2;
}

// Turning the taps in place of the input leaves the oscillator to run at the output's rate.
void sc_decimator_tune(sc_decimator *decimator, double centre)
{
    if (centre == decimator->centre)
        return;
    decimator->centre = centre;
    for (int tap = 0; tap < decimator->length; tap++) {
        const double rad = -2 * M_PI * centre * (tap - sc_decimator_reach(decimator));
        float *re = decimator->taps_re + 2 * tap, *im = decimator->taps_im + 2 * tap;
        re[0] = re[1] = decimator->low_pass[tap] * (float)cos(rad);
        im[0] = im[1] = decimator->low_pass[tap] * (float)sin(rad);
    }
}

void sc_decimator_run(const sc_decimator *decimator, const float *in, double turns, float *i,
                      float *q, size_t spacing, size_t count)
{
    const double step = decimator->centre * decimator->factor;
    for (size_t first = 0; first < count; first += PIECE) {
        const size_t piece = count - first < PIECE ? count - first : PIECE;
        const float *from = in + 2 * first * decimator->factor;
        float pairs[2 * PIECE], cosine[PIECE], sine[PIECE];
        if (decimator->factor == 1)
            memcpy(pairs, from, 2 * piece * sizeof *pairs);
        else
            sc_decimate_complex(from - 2 * sc_decimator_reach(decimator), decimator->factor,
                                decimator->taps_re, decimator->taps_im, decimator->length, pairs,
                                piece);
        sc_oscillate(turns + step * (double)first, step, cosine, sine, piece);
        for (size_t n = 0; n < piece; n++) {
            i[(first + n) * spacing] = pairs[2 * n] * cosine[n] + pairs[2 * n + 1] * sine[n];
            q[(first + n) * spacing] = pairs[2 * n + 1] * cosine[n] - pairs[2 * n] * sine[n];
        }
    }
}
