// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/spectrum.h"

#include "dsp/fft.h"
#include "dsp/finite.h"
#include "dsp/median.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WIDEST_BIN_HZ 40e3
#define WINDOW_POWER 0.375f // Hann's
enum { SURROUNDINGS = 12 };

struct sc_tv_spectrum {
    double bin_hz;
    int size, segments;
    sc_fft *fft;
    float *power, *window, *re, *im;
};

sc_tv_spectrum *sc_tv_spectrum_create(double rate_hz, sc_error *error)
{
    sc_tv_spectrum *spectrum = sc_allocate(1, sizeof *spectrum, error);
    if (!spectrum)
        return NULL;
    int size = 64;
    while (rate_hz / size > WIDEST_BIN_HZ)
        size *= 2;
    float *memory = sc_allocate(4 * (size_t)size, sizeof(float), error);
    *spectrum =
        (sc_tv_spectrum){rate_hz / size, size, .fft = sc_fft_create(size, error), .power = memory};
    if (!spectrum->fft || !memory) {
        sc_tv_spectrum_destroy(spectrum);
        return NULL;
    }
    spectrum->window = memory + size;
    spectrum->re = memory + 2 * size;
    spectrum->im = memory + 3 * size;
    for (int n = 0; n < size; n++)
        spectrum->window[n] = (float)(pow(sin(M_PI * (n + 0.5) / size), 2) / size);
    return spectrum;
}

void sc_tv_spectrum_destroy(sc_tv_spectrum *spectrum)
{
    if (!spectrum)
        return;
    sc_fft_destroy(spectrum->fft);
    free(spectrum->power);
    free(spectrum);
}

void sc_tv_spectrum_clear(sc_tv_spectrum *spectrum)
{
    memset(spectrum->power, 0, (size_t)spectrum->size * sizeof(float));
    spectrum->segments = 0;
}

void sc_tv_spectrum_add(sc_tv_spectrum *spectrum, const float *samples, size_t floats, size_t count,
                        size_t most)
{
    const size_t size = (size_t)spectrum->size;
    const size_t stride = count / most > size / 2 ? count / most : size / 2;
    for (size_t first = 0; first + size <= count; first += stride) {
        for (size_t n = 0; n < size; n++) {
            const float *sample = samples + floats * (first + n);
            spectrum->re[n] = spectrum->window[n] * sc_finite(sample[0]);
            spectrum->im[n] = floats == 2 ? spectrum->window[n] * sc_finite(sample[1]) : 0;
        }
        spectrum->segments++;
        sc_fft_forward(spectrum->fft, spectrum->re, spectrum->im);
        for (size_t n = 0; n < size; n++)
            spectrum->power[n] +=
                spectrum->re[n] * spectrum->re[n] + spectrum->im[n] * spectrum->im[n];
    }
}

static float *bin(const sc_tv_spectrum *spectrum, long index)
{
    return &spectrum->power[(unsigned long)index % (unsigned long)spectrum->size];
}

float sc_tv_spectrum_power(const sc_tv_spectrum *spectrum, double hz)
{
    return *bin(spectrum, lround(hz / spectrum->bin_hz));
}

sc_tv_peak sc_tv_spectrum_peak(const sc_tv_spectrum *spectrum, double from_hz, double to_hz)
{
    long best = lround(from_hz / spectrum->bin_hz);
    for (long k = best; k <= lround(to_hz / spectrum->bin_hz); k++)
        best = *bin(spectrum, k) > *bin(spectrum, best) ? k : best;
    float around[2 * SURROUNDINGS + 1], power = FLT_MIN, moment = 0;
    for (int away = -SURROUNDINGS; away <= SURROUNDINGS; away++) {
        const float here = around[SURROUNDINGS + away] = *bin(spectrum, best + away);
        power += abs(away) <= 2 ? here : 0;
        moment += abs(away) <= 2 ? here * (float)away : 0;
    }
    return (sc_tv_peak){((double)best + moment / power) * spectrum->bin_hz,
                        power / (WINDOW_POWER * (float)spectrum->segments + FLT_MIN),
                        *bin(spectrum, best) / (sc_median(around, 2 * SURROUNDINGS + 1) + FLT_MIN)};
}

void sc_tv_spectrum_erase(sc_tv_spectrum *spectrum, double from_hz, double to_hz)
{
    for (long k = lround(from_hz / spectrum->bin_hz); k <= lround(to_hz / spectrum->bin_hz); k++)
        *bin(spectrum, k) = 0;
}
