// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/polar.h"

#include "base/number.h"
#include "kernels/discriminator.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"

#include <string.h>

/// The phase counter's steps in one turn.
#define TURN 4294967296.0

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
    sc_discriminate(re + 1, im + 1, out->hz, SC_BLOCK);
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
    int32_t steps[SC_BLOCK];
    for (int i = 0; i < SC_BLOCK; i++) {
        const float turns = (in->hz[i] - (float)SC_CENTRE_HZ) * (1.0f / SC_BASEBAND_RATE_HZ);
        steps[i] = (int32_t)(sc_clampf(turns, -0.5f, 0.4999999f) * (float)TURN);
    }
    uint32_t phase = state->phase;
    for (int i = 0; i < SC_BLOCK; i++) {
        phase += (uint32_t)steps[i];
        steps[i] = (int32_t)phase;
    }
    state->phase = phase;
    for (int i = 0; i < SC_BLOCK; i++) {
        const float given = in->envelope[i], turns = (float)steps[i] * (float)(1 / TURN);
        const float envelope = given > SC_QUIETEST && given < SC_LOUDEST ? given : 0;
        out->re[i] = envelope * sc_cos_turns(turns);
        out->im[i] = envelope * sc_sin_turns(turns);
    }
}
