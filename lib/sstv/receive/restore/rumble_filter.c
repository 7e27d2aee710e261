// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/rumble_filter.h"

#include "base/number.h"
#include "dsp/fir_design.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <string.h>

enum { TAPS = 65, REACH = TAPS / 2, PIECE = 64 * SC_MS, PROBED_PIECES = 128 };

/// How far below the lowest tone the filter's edge lies, and beyond the highest the noise is taken.
static const double guard_hz = 300, stop_band_db = 45;

/// Rumble has so many times the power of the noise above the picture, and this share of the
/// signal's.
static const double least_excess = 3, least_share = 0.003;

typedef struct {
    float re[TAPS], im[TAPS];
} band_pass;

typedef struct {
    float re[PIECE + 2 * REACH], im[PIECE + 2 * REACH];
} piece;

static band_pass design(double low_hz, double high_hz)
{
    band_pass filter;
    sc_fir_lowpass(filter.re, TAPS, (high_hz - low_hz) / 2 / SC_BASEBAND_RATE_HZ, stop_band_db);
    for (int i = 0; i < TAPS; i++) {
        const double angle =
            2 * M_PI * ((low_hz + high_hz) / 2 - SC_CENTRE_HZ) * (REACH - i) / SC_BASEBAND_RATE_HZ;
        filter.im[i] = filter.re[i] * (float)sin(angle);
        filter.re[i] *= (float)cos(angle);
    }
    return filter;
}

static SC_MULTIVERSION(void, run, (const band_pass *filter, const piece *in, piece *restrict out),
                       (filter, in, out))
{
    memset(out, 0, sizeof *out);
    for (int k = 0; k < TAPS; k++)
        for (int i = 0; i < PIECE; i++) {
            out->re[i] += filter->re[k] * in->re[i + k] - filter->im[k] * in->im[i + k];
            out->im[i] += filter->re[k] * in->im[i + k] + filter->im[k] * in->re[i + k];
        }
}

static double power_of(const piece *p)
{
    return sc_lag_product(p->re, p->im, PIECE, 0).re;
}

static bool rumbles(const sc_baseband *signal, const sc_passage *passage, const band_pass *below)
{
    const double width_hz = passage->low_hz - guard_hz;
    const band_pass above =
        design(passage->high_hz + guard_hz, passage->high_hz + guard_hz + width_hz);
    int rumbling = 0;
    for (int i = 0; i < PROBED_PIECES; i++) {
        piece in, low, high;
        sc_baseband_copy(signal,
                         passage->start + (passage->end - passage->start) * i / PROBED_PIECES,
                         PIECE + 2 * REACH, in.re, in.im);
        run(below, &in, &low);
        run(&above, &in, &high);
        rumbling += power_of(&low) > least_excess * power_of(&high) + least_share * power_of(&in);
    }
    return rumbling > PROBED_PIECES / 32;
}

bool sc_filter_rumble(sc_baseband *signal, const sc_passage *passage)
{
    const sc_baseband upright = sc_baseband_view(signal, false);
    const band_pass below = design(-guard_hz, passage->low_hz - guard_hz);
    if (passage->low_hz < 2 * guard_hz || !rumbles(&upright, passage, &below))
        return false;
    piece in, next, low;
    sc_baseband_copy(&upright, signal->first - REACH, PIECE + 2 * REACH, next.re, next.im);
    for (int64_t at = signal->first; at < signal->end; at += PIECE) {
        in = next;
        sc_baseband_copy(&upright, at + PIECE - REACH, PIECE + 2 * REACH, next.re, next.im);
        run(&below, &in, &low);
        for (int i = 0; i < PIECE && at + i < signal->end; i++) {
            signal->re[at - signal->first + i] -= low.re[i];
            signal->im[at - signal->first + i] -= low.im[i];
        }
    }
    return true;
}
