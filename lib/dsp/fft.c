// SPDX-License-Identifier: GPL-3.0-or-later
// Stockham's self-sorting form, in radix 4, whose inner loops all run along the arrays.
#include "dsp/fft.h"

#include "base/memory.h"
#include "kernels/fft.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Keeps arrays whose length is a power of two out of each other's cache sets.
enum { STAGGER = 80 };

struct sc_fft {
    int size;
    sc_fft_points spare[2];
    float *twiddles; ///< for each pass, the real and imaginary parts of w, w^2 and w^3 in turn
    _Alignas(64) float memory[];
};

sc_fft *sc_fft_create(int size, sc_error *error)
{
    if (size < 1 || size > 1 << 24 || (size & (size - 1))) {
        sc_fail(error, "an FFT's size must be a power of two, not %d", size);
        return NULL;
    }
    sc_fft *fft =
        sc_allocate_signal(1, sizeof *fft + 6 * (size_t)(size + STAGGER) * sizeof(float), error);
    if (!fft)
        return NULL;
    fft->size = size;
    float *w = fft->memory;
    for (int i = 0; i < 2; i++, w += 2 * (size + STAGGER))
        fft->spare[i] = (sc_fft_points){w, w + size + STAGGER};
    fft->twiddles = w;
    for (int quarter = size / 4; quarter > 0; quarter /= 4)
        for (int power = 1; power <= 3; power++, w += 2 * quarter)
            for (int p = 0; p < quarter; p++) {
                w[p] = (float)cos(M_PI_2 * power * p / quarter);
                w[quarter + p] = (float)-sin(M_PI_2 * power * p / quarter);
            }
    return fft;
}

void sc_fft_destroy(sc_fft *fft)
{
    free(fft);
}

/// The last pass of a size that is no power of four. May work in place.
static SC_MULTIVERSION(void, add_halves, (sc_fft_points in, sc_fft_points out, int half),
                       (in, out, half))
{
#pragma omp simd
    for (int q = 0; q < half; q++) {
        const float a = in.re[q], b = in.im[q], c = in.re[q + half], d = in.im[q + half];
        out.re[q] = a + c;
        out.im[q] = b + d;
        out.re[q + half] = a - c;
        out.im[q + half] = b - d;
    }
}

// The caller's arrays are used only at the ends, since they may be unaligned or share cache sets.
void sc_fft_forward(sc_fft *fft, float *re, float *im)
{
    const sc_fft_points data = {re, im};
    sc_fft_points in = data;
    const float *w = fft->twiddles;
    int stride = 1, turn = 0;
    for (int quarter = fft->size / 4; quarter > 0; w += 6 * quarter, quarter /= 4, stride *= 4) {
        const sc_fft_points out = quarter == 1 && stride > 1 ? data : fft->spare[turn++ % 2];
        sc_fft_pass(in, out, w, quarter, stride);
        in = out;
    }
    if (stride < fft->size) {
        add_halves(in, data, stride);
    } else if (in.re != re) {
        memcpy(re, in.re, (size_t)fft->size * sizeof *re);
        memcpy(im, in.im, (size_t)fft->size * sizeof *im);
    }
}
