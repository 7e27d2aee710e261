// SPDX-License-Identifier: GPL-3.0-or-later
// Stockham's self-sorting form, in radix 4, whose inner loops all run along the arrays.
#include "dsp/fft.h"

#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Keeps arrays whose length is a power of two out of each other's cache sets.
enum { STAGGER = 80 };

typedef struct {
    float *re, *im;
} array;

struct sc_fft {
    int size;
    array spare;
    float *twiddles; ///< for each pass, the real and imaginary parts of w, w^2 and w^3 in turn
    float memory[];
};

sc_fft *sc_fft_create(int size, sc_error *error)
{
    if (size < 1 || size > 1 << 24 || (size & (size - 1))) {
        sc_fail(error, "an FFT's size must be a power of two, not %d", size);
        return NULL;
    }
    sc_fft *fft = sc_allocate(1, sizeof *fft + 4 * (size_t)(size + STAGGER) * sizeof(float), error);
    if (!fft)
        return NULL;
    fft->size = size;
    fft->spare = (array){fft->memory, fft->memory + size + STAGGER};
    float *w = fft->twiddles = fft->spare.im + size + STAGGER;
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

/// Takes four points `apart` from `from`, and puts them `stride` apart from `to`.
SC_INLINE void butterfly(array in, int from, int apart, const float *w, int quarter, array out,
                         int to, int stride)
{
    const float *re = in.re + from, *im = in.im + from;
    const float sum_re = re[0] + re[2 * apart], sum_im = im[0] + im[2 * apart];
    const float less_re = re[0] - re[2 * apart], less_im = im[0] - im[2 * apart];
    const float odd_re = re[apart] + re[3 * apart], odd_im = im[apart] + im[3 * apart];
    const float turned_re = im[apart] - im[3 * apart], turned_im = re[3 * apart] - re[apart];
    const float x[] = {less_re + turned_re, sum_re - odd_re, less_re - turned_re};
    const float y[] = {less_im + turned_im, sum_im - odd_im, less_im - turned_im};
    out.re[to] = sum_re + odd_re;
    out.im[to] = sum_im + odd_im;
    SC_UNROLLED
    for (int k = 0; k < 3; k++) {
        const float c = w[2 * k * quarter], s = w[(2 * k + 1) * quarter];
        out.re[to + (k + 1) * stride] = x[k] * c - y[k] * s;
        out.im[to + (k + 1) * stride] = x[k] * s + y[k] * c;
    }
}

SC_INLINE void pass(array in, array out, const float *w, int quarter, const int stride)
{
    for (int p = 0; p < quarter; p++)
#pragma omp simd
        for (int q = 0; q < stride; q++)
            butterfly(in, stride * p + q, stride * quarter, w + p, quarter, out, 4 * stride * p + q,
                      stride);
}

static SC_MULTIVERSION(void, transform, (const sc_fft *fft, array in, array data), (fft, in, data))
{
    array out = fft->spare;
    const float *w = fft->twiddles;
    int stride = 1;
    for (int quarter = fft->size / 4; quarter > 0; w += 6 * quarter, quarter /= 4, stride *= 4) {
        if (stride == 1) {
#pragma omp simd
            for (int p = 0; p < quarter; p++)
                butterfly(in, p, quarter, w + p, quarter, out, 4 * p, 1);
        } else if (stride == 4) {
            pass(in, out, w, quarter, 4);
        } else {
            pass(in, out, w, quarter, stride);
        }
        const array held = in;
        in = out;
        out = held;
    }
    if (stride < fft->size) {
#pragma omp simd
        for (int q = 0; q < stride; q++) {
            const float a = in.re[q], b = in.im[q], c = in.re[q + stride], d = in.im[q + stride];
            data.re[q] = a + c;
            data.im[q] = b + d;
            data.re[q + stride] = a - c;
            data.im[q + stride] = b - d;
        }
    } else if (in.re != data.re) {
        memcpy(data.re, in.re, (size_t)fft->size * sizeof(float));
        memcpy(data.im, in.im, (size_t)fft->size * sizeof(float));
    }
}

void sc_fft_forward(sc_fft *fft, float *re, float *im)
{
    transform(fft, (array){re, im}, (array){re, im});
}
