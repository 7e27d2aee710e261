// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/band/band.h"

#include "dsp/finite.h"
#include "kernels/support/multiversion.h"
#include "sstv/tuner/band/decimator.h"
#include "sstv/tuner/band/interpolator.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/// The spike is the input's mean over this long. A carrier that Doppler shift takes through 0 Hz
/// stays there for a tenth of a second.
#define SPIKE_MEMORY_S 3.0
/// The spike is measured afresh this often.
#define SPIKE_PIECE_S 0.01
/// A channel is first decimated to this rate or more, which balances the cost of its two filters.
#define COARSE_RATE_HZ 72000.0

/// Complex samples, numbered from the start of the signal.
typedef struct {
    float *samples;
    int64_t first, end;
} tape;

struct sc_band {
    double spike[2], piece_sum[2], pieces_known, pieces_remembered;
    size_t piece_length, piece_count;

    sc_decimator *narrower; ///< NULL if the whole input is kept
    int narrowing;
    double narrower_turns, narrower_step;
    tape input;

    double rate_hz, centre_hz;
    tape kept;
    int64_t kept_length, hops;
    int guard; ///< kept samples on each side of the window, for the filters

    sc_decimator *coarse;
    int coarse_factor;
    sc_interpolator *fine;
    float *coarse_samples;
};

static float *place(const tape *samples, int64_t index)
{
    return samples->samples + 2 * (index - samples->first);
}

static void forget_before(tape *samples, int64_t index)
{
    memmove(samples->samples, place(samples, index),
            (size_t)(samples->end - index) * 2 * sizeof(float));
    samples->first = index;
}

/// Where a sample of the window falls among the kept ones.
static double kept_place(const sc_band *band, int sample)
{
    return (double)(band->hops * SC_WINDOW_HOP - SC_WINDOW_MARGIN + sample) * band->rate_hz /
           SC_CHANNEL_RATE_HZ;
}

static int64_t first_needed(const sc_band *band)
{
    return (int64_t)floor(kept_place(band, 0)) - band->guard;
}

static bool prepare_narrower(sc_band *band, double rate_hz, double centre_hz, double reach_hz,
                             sc_error *error)
{
    band->narrowing = (int)(rate_hz / (3 * reach_hz));
    band->rate_hz = rate_hz;
    if (band->narrowing < 2)
        return true;
    band->narrower = sc_decimator_create(band->narrowing, reach_hz / rate_hz, error);
    if (!band->narrower)
        return false;
    sc_decimator_tune(band->narrower, centre_hz / rate_hz);
    band->rate_hz = rate_hz / band->narrowing;
    band->centre_hz = centre_hz;
    band->narrower_step = centre_hz / band->rate_hz;
    const int reach = sc_decimator_reach(band->narrower);
    band->input.first = -reach;
    band->input.samples = sc_allocate(band->piece_length + 2 * reach + 1, 2 * sizeof(float), error);
    return band->input.samples;
}

static bool prepare_channel(sc_band *band, sc_error *error)
{
    band->coarse_factor = (int)fmax(1, band->rate_hz / COARSE_RATE_HZ);
    const double coarse_hz = band->rate_hz / band->coarse_factor;
    const double pass_hz = fmin(SC_CHANNEL_EDGE_HZ, 0.46 * coarse_hz);
    const double stop_hz = fmin(SC_CHANNEL_RATE_HZ, coarse_hz) - pass_hz;
    band->coarse = sc_decimator_create(band->coarse_factor, pass_hz / band->rate_hz, error);
    band->fine = sc_interpolator_create(pass_hz / coarse_hz, stop_hz / coarse_hz, error);
    if (!band->coarse || !band->fine)
        return false;
    band->guard = sc_decimator_reach(band->coarse) +
                  (sc_interpolator_reach(band->fine) + 2) * band->coarse_factor;
    band->kept_length =
        (int64_t)ceil(SC_WINDOW * band->rate_hz / SC_CHANNEL_RATE_HZ) + 2 * band->guard + 1;
    band->kept.first = first_needed(band);
    band->kept.samples = sc_allocate(band->kept_length, 2 * sizeof(float), error);
    band->coarse_samples =
        sc_allocate(band->kept_length / band->coarse_factor + 1, 2 * sizeof(float), error);
    return band->kept.samples && band->coarse_samples;
}

sc_band *sc_band_create(double rate_hz, double centre_hz, double reach_hz, sc_error *error)
{
    sc_band *band = sc_allocate(1, sizeof *band, error);
    if (!band)
        return NULL;
    band->piece_length = (size_t)(SPIKE_PIECE_S * rate_hz);
    band->pieces_remembered = SPIKE_MEMORY_S / SPIKE_PIECE_S;
    if (prepare_narrower(band, rate_hz, centre_hz, reach_hz, error) && prepare_channel(band, error))
        return band;
    sc_band_destroy(band);
    return NULL;
}

void sc_band_destroy(sc_band *band)
{
    if (!band)
        return;
    sc_decimator_destroy(band->narrower);
    sc_decimator_destroy(band->coarse);
    sc_interpolator_destroy(band->fine);
    free(band->input.samples);
    free(band->kept.samples);
    free(band->coarse_samples);
    free(band);
}

enum { LANES = 16 };

static SC_MULTIVERSION(void, subtract,
                       (const float *restrict in, const double *spike, float *restrict out,
                        size_t floats),
                       (in, spike, out, floats))
{
    float level[LANES];
    for (int lane = 0; lane < LANES; lane++)
        level[lane] = (float)spike[lane % 2];
    size_t n = 0;
    for (; n + LANES <= floats; n += LANES) {
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            out[n + lane] = sc_finite(in[n + lane]) - level[lane];
    }
    for (; n < floats; n++)
        out[n] = sc_finite(in[n]) - level[n % 2];
}

// In double, so that the sum hardly depends on how the input is cut.
static SC_MULTIVERSION(void, add_up,
                       (const float *restrict in, size_t floats, double *restrict sum),
                       (in, floats, sum))
{
    double sums[LANES] = {0};
    size_t n = 0;
    for (; n + LANES <= floats; n += LANES) {
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += in[n + lane];
    }
    for (; n < floats; n++)
        sums[n % 2] += in[n];
    for (int lane = 0; lane < LANES; lane++)
        sum[lane % 2] += sums[lane];
}

static void append(sc_band *band, const float *samples, size_t count, tape *to)
{
    float *out = place(to, to->end);
    to->end += (int64_t)count;
    if (!samples) {
        memset(out, 0, count * 2 * sizeof(float));
        band->pieces_known = fmax(band->pieces_known, 1);
        return;
    }
    subtract(samples, band->spike, out, 2 * count);
    add_up(out, 2 * count, band->piece_sum);
    band->piece_count += count;
    if (band->piece_count < band->piece_length)
        return;
    band->pieces_known = fmin(band->pieces_known + 1, band->pieces_remembered);
    for (int part = 0; part < 2; part++) {
        band->spike[part] += band->piece_sum[part] / (double)band->piece_count / band->pieces_known;
        band->piece_sum[part] = 0;
    }
    // The first piece had nothing taken from it, and would be a click.
    float *first = place(to, to->end - (band->pieces_known == 1 ? (int64_t)band->piece_count : 0));
    for (size_t n = 0; first + n < place(to, to->end); n++)
        first[n] -= (float)band->spike[n % 2];
    band->piece_count = 0;
}

static void narrow(sc_band *band)
{
    const int reach = sc_decimator_reach(band->narrower);
    const int64_t next = band->kept.end * band->narrowing, last = band->input.end - 1 - reach;
    if (last < next)
        return;
    const int64_t count = (last - next) / band->narrowing + 1;
    float *out = place(&band->kept, band->kept.end);
    sc_decimator_run(band->narrower, place(&band->input, next), band->narrower_turns, out, out + 1,
                     2, (size_t)count);
    band->narrower_turns = fmod(band->narrower_turns + band->narrower_step * (double)count, 1);
    band->kept.end += count;
    forget_before(&band->input, band->kept.end * band->narrowing - reach);
}

bool sc_band_full(const sc_band *band)
{
    return band->kept.end == band->kept.first + band->kept_length;
}

size_t sc_band_write(sc_band *band, const float *samples, size_t count)
{
    size_t taken = 0;
    while (taken < count && !sc_band_full(band)) {
        const int64_t end = band->kept.first + band->kept_length;
        const int64_t wanted = band->narrower
                                   ? (end - 1) * band->narrowing +
                                         sc_decimator_reach(band->narrower) + 1 - band->input.end
                                   : end - band->kept.end;
        size_t piece = band->piece_length - band->piece_count;
        piece = piece < count - taken ? piece : count - taken;
        piece = piece < (size_t)wanted ? piece : (size_t)wanted;
        append(band, samples ? samples + 2 * taken : NULL, piece,
               band->narrower ? &band->input : &band->kept);
        if (band->narrower && band->pieces_known > 0)
            narrow(band);
        taken += piece;
    }
    return taken;
}

void sc_band_advance(sc_band *band)
{
    band->hops++;
    forget_before(&band->kept, first_needed(band));
}

void sc_band_cut(sc_band *band, double centre_hz, int first, sc_window *window)
{
    const int factor = band->coarse_factor, reach = sc_interpolator_reach(band->fine);
    const double start = kept_place(band, first), end = kept_place(band, SC_WINDOW - 1);
    const int64_t from = (int64_t)floor(start) - (int64_t)reach * factor;
    const size_t count = (size_t)((end - (double)from) / factor) + reach + 1;
    // The narrower's oscillator has already taken its own centre, counted from the first sample.
    const double turns =
        (centre_hz * ((double)from - kept_place(band, 0)) - band->centre_hz * (double)from) /
        band->rate_hz;
    sc_decimator_tune(band->coarse, (centre_hz - band->centre_hz) / band->rate_hz);
    float *i = band->coarse_samples, *q = i + count;
    sc_decimator_run(band->coarse, place(&band->kept, from), turns, i, q, 1, count);
    const double lead = (start - (double)from) / factor;
    const double step = band->rate_hz / factor / SC_CHANNEL_RATE_HZ;
    sc_interpolate(band->fine, i, lead, step, window->i + first, SC_WINDOW - first);
    sc_interpolate(band->fine, q, lead, step, window->q + first, SC_WINDOW - first);
}

sc_band_view sc_band_newest(const sc_band *band)
{
    const int64_t count = (int64_t)(SC_HOP_S * band->rate_hz);
    return (sc_band_view){place(&band->kept, band->kept.first + band->kept_length - count),
                          (size_t)count, band->rate_hz, band->centre_hz};
}
