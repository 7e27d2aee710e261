// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/polar.h"

#include "base/number.h"
#include "kernels/discriminator.h"
#include "kernels/oscillator.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <string.h>

SC_MULTIVERSION(void, sc_polar_of,
                (sc_to_polar * state, const sc_baseband_block *restrict in,
                 sc_polar_block *restrict out),
                (state, in, out))
{
    float re[1 + SC_BLOCK], im[1 + SC_BLOCK];
    re[0] = state->re;
    im[0] = state->im;
    memcpy(re + 1, in->re, sizeof in->re);
    memcpy(im + 1, in->im, sizeof in->im);
    *state = (sc_to_polar){re[SC_BLOCK], im[SC_BLOCK]};
    sc_discriminate_finely(re + 1, im + 1, out->hz, SC_BLOCK);
    for (int i = 0; i < SC_BLOCK; i++) {
        out->envelope[i] = sqrtf(in->re[i] * in->re[i] + in->im[i] * in->im[i]);
        out->hz[i] =
            out->envelope[i] > 0 ? (float)SC_CENTRE_HZ + SC_BASEBAND_RATE_HZ * out->hz[i] : 0;
    }
}

SC_MULTIVERSION(void, sc_baseband_of,
                (sc_from_polar * state, const sc_polar_block *restrict in,
                 sc_baseband_block *restrict out),
                (state, in, out))
{
    float turns[SC_BLOCK], envelope[SC_BLOCK];
    uint32_t phases[SC_BLOCK];
    for (int i = 0; i < SC_BLOCK; i++) {
        const float given = in->envelope[i];
        turns[i] = sc_clampf((in->hz[i] - (float)SC_CENTRE_HZ) * (1.0f / SC_BASEBAND_RATE_HZ),
                             -0.5f, 0.4999999f);
        envelope[i] = given > SC_QUIETEST && given < SC_LOUDEST ? given : 0;
    }
    state->phase = sc_oscillator_advance(state->phase, turns, phases, SC_BLOCK);
    sc_oscillator_polar(phases, envelope, out->re, out->im, SC_BLOCK);
}
