// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/upconvert.h"

#include "kernels/vector_turns.h"

SC_DEFINE_KERNEL(void, sc_upconvert, const sc_upconversion *how, const float *re, const float *im,
                 float *out, size_t count)
{
    const sc_upconversion by = *how;
    const uint64_t last = by.place + (count - 1) * by.stride;
    uint64_t place = by.place;
    sc_words phases = by.phase + (sc_words)sc_lane_indices() * by.step;
    for (size_t done = 0; done < count; done += SC_WIDTH, phases += SC_WIDTH * by.step) {
        sc_floats re_products[SC_WIDTH], im_products[SC_WIDTH];
        SC_UNROLLED
        for (int lane = 0; lane < SC_WIDTH; lane++, place += by.stride) {
            const uint64_t at = (place < last ? place : last) >>
                                (SC_UPCONVERT_FRACTION_BITS - SC_UPCONVERT_PHASE_BITS);
            const float *taps = by.taps + at % SC_UPCONVERT_PHASES * SC_UPCONVERT_TAPS;
            re_products[lane] = sc_eight_products(taps, re + at / SC_UPCONVERT_PHASES);
            im_products[lane] = sc_eight_products(taps, im + at / SC_UPCONVERT_PHASES);
        }
        const sc_floats x = by.amplitude * sc_sum_each(re_products),
                        y = by.amplitude * sc_sum_each(im_products);
        const sc_floats cosine = sc_cos_phases(phases), sine = sc_sin_phases(phases);
        const sc_floats in_phase = x * cosine - y * sine;
        if (by.analytic) {
            float pairs[2 * SC_WIDTH];
            const size_t left = count - done;
            sc_store_pairs(left < SC_WIDTH ? pairs : out + 2 * done, in_phase,
                           x * sine + y * cosine);
            if (left < SC_WIDTH)
                memcpy(out + 2 * done, pairs, 2 * left * sizeof *out);
        } else {
            sc_store_some(out + done, in_phase, count - done);
        }
    }
}
