// SPDX-License-Identifier: GPL-3.0-or-later
// The shelf is its high-frequency gain, less a one-pole low-pass. That is a running sum in which
// each term decays, so a vector of it takes as many steps as its lanes take to double.
#include "kernels/emphasis.h"

#include "kernels/support/vector.h"

SC_DEFINE_KERNEL(void, sc_emphasise, const sc_emphasis *emphasis, float *signal, size_t count)
{
    const sc_emphasis by = *emphasis;
    float powers[SC_WIDTH] = {by.decay};
    for (int lane = 1; lane < SC_WIDTH; lane++)
        powers[lane] = powers[lane - 1] * by.decay;
    const sc_floats zero = {0}, decays = sc_load(powers);
    // The low-pass is the mean of the pole's output before and after a sample, and the first of
    // those follows from the second.
    const float low_gain = (by.boost - 1) / 2 * (1 - by.decay);
    const float of_sums = -by.scale * low_gain * (1 + 1 / by.decay);
    const float of_input = by.scale * (by.boost + low_gain / by.decay);

    sc_floats before = zero;
    for (size_t i = 0; i < count; i += SC_WIDTH) {
        const sc_floats in = sc_load_some(signal + i, count - i);
        sc_floats sums = in + powers[0] * SC_UP_ONE(in, zero);
        sums += powers[1] * SC_UP_TWO(sums, zero);
#if SC_WIDTH == 8
        sums += SC_PICK(decays, decays, 0, 1, 2, 3, 0, 1, 2, 3) * SC_FOURTH_ACROSS(sums, zero);
#endif
        const sc_floats out = by.rest + of_input * in + of_sums * (sums + decays * before);
        before = SC_LAST_LANE(sums) + powers[SC_WIDTH - 1] * before;
        sc_store_some(signal + i,
                      sc_lesser(sc_greater(out, sc_splat(by.lowest)), sc_splat(by.highest)),
                      count - i);
    }
}
