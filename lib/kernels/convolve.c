// SPDX-License-Identifier: GPL-3.0-or-later
// VOLK's dot product makes one output a call, and spends most of its time on the final sum.
// Here each lane is an output.
#include "kernels/convolve.h"

#include "kernels/support/vector.h"

enum {
    SUMS = 6, // enough at once to hide the latency of a multiply-add, and few enough for registers
    STRIDE = SUMS * SC_WIDTH,
    MOST_ROWS = 3,
};
_Static_assert((int)STRIDE <= (int)SC_CONVOLVE_SLACK, "the last stride is always worked out whole");

/// Adds `rows` taps that are SC_WIDTH apart, and their mirror images. Loading is what takes the
/// time, and such taps meet the same vectors of input, each for another sum.
SC_INLINE void add_taps(const float *taps, size_t length, const sc_tap_symmetry symmetry,
                        const float *in, size_t tap, const int rows, sc_floats *sums)
{
    const float *early = in + tap, *late = in + length - 1 - tap - (rows - 1) * SC_WIDTH;
    float weights[MOST_ROWS];
    sc_floats earlier[SUMS + MOST_ROWS], later[SUMS + MOST_ROWS];
    SC_UNROLLED
    for (int row = 0; row < rows; row++)
        weights[row] = taps[tap + SC_WIDTH * row];
    SC_UNROLLED
    for (int loaded = 0; loaded < SUMS + rows - 1; loaded++) {
        earlier[loaded] = sc_load_once(early + loaded * SC_WIDTH);
        if (symmetry != SC_TAPS_UNLIKE)
            later[loaded] = sc_load_once(late + loaded * SC_WIDTH);
        const int i = loaded - (rows - 1);
        if (i < 0)
            continue;
        sc_floats sum = sums[i];
        SC_UNROLLED
        for (int row = 0; row < rows; row++) {
            sc_floats both = earlier[i + row];
            if (symmetry != SC_TAPS_UNLIKE)
                both += (float)symmetry * later[loaded - row];
            sum += weights[row] * both;
        }
        sums[i] = sc_settle(sum);
    }
}

/// Takes as many of the taps from `first` to `end` as fill `rows` vectors, and returns the next.
SC_INLINE size_t add_rows(const float *taps, size_t length, const sc_tap_symmetry symmetry,
                          const float *in, size_t first, size_t end, const int rows,
                          sc_floats *sums)
{
    for (; first + SC_WIDTH * rows <= end; first += SC_WIDTH * rows)
#pragma GCC unroll 1
        for (size_t tap = first; tap < first + SC_WIDTH; tap++)
            add_taps(taps, length, symmetry, in, tap, rows, sums);
    return first;
}

SC_INLINE void convolve_stride(const float *taps, size_t length, const sc_tap_symmetry symmetry,
                               const float *in, float *out)
{
    const size_t end = symmetry == SC_TAPS_UNLIKE ? length : length / 2;
    sc_floats sums[SUMS];
    sc_clear(sums, SUMS);
    if (symmetry == SC_TAPS_ALIKE)
        add_taps(taps, length, SC_TAPS_UNLIKE, in, end, 1, sums);
    size_t first = add_rows(taps, length, symmetry, in, 0, end, MOST_ROWS, sums);
    first = add_rows(taps, length, symmetry, in, first, end, MOST_ROWS - 1, sums);
    for (; first < end; first++)
        add_taps(taps, length, symmetry, in, first, 1, sums);
    SC_UNROLLED
    for (int i = 0; i < SUMS; i++)
        sc_store(out + i * SC_WIDTH, sums[i]);
}

SC_DEFINE_KERNEL(void, sc_convolve, const float *taps, size_t length, sc_tap_symmetry symmetry,
                 const float *in, float *out, size_t count)
{
    for (size_t first = 0; first < count; first += STRIDE) {
        float spare[STRIDE], *to = first + STRIDE <= count ? out + first : spare;
        if (symmetry == SC_TAPS_ALIKE)
            convolve_stride(taps, length, SC_TAPS_ALIKE, in + first, to);
        else if (symmetry == SC_TAPS_OPPOSITE)
            convolve_stride(taps, length, SC_TAPS_OPPOSITE, in + first, to);
        else
            convolve_stride(taps, length, SC_TAPS_UNLIKE, in + first, to);
        if (to == spare)
            memcpy(out + first, spare, (count - first) * sizeof *out);
    }
}
