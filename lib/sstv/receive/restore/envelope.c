// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/envelope.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

/// A span holds several tones; noise has forgotten itself after the lag.
enum { SPAN = 240 * SC_MS, LAG = 3 * SC_MS };

/// The covariance of the relative power from which a span counts, and the share of spans that must.
static const float least_flutter = 0.02f, least_share = 0.25f;

/// A crash counts for no more than so many times the mean power.
static const float most_power = 3;

static SC_MULTIVERSION(float, lasting_flutter, (const float *re, const float *im), (re, im))
{
    const float mean = (float)sc_lag_product(re, im, SPAN, 0).re / SPAN + 1e-30f;
    float power[SPAN], sum = 0, product = 0;
    for (int i = 0; i < SPAN; i++)
        power[i] = sc_clampf((re[i] * re[i] + im[i] * im[i]) / mean, 0, most_power) - 1;
#pragma omp simd reduction(+ : sum, product)
    for (int i = 0; i < SPAN - LAG; i++) {
        sum += power[i] * (1.0f / (SPAN - LAG));
        product += power[i] * power[i + LAG] * (1.0f / (SPAN - LAG));
    }
    return product - sum * sum;
}

bool sc_envelope_follows_tone(const sc_baseband *signal, const sc_passage *passage)
{
    int fluttering = 0, spans = 0;
    for (int64_t at = passage->start - signal->first; at + SPAN <= passage->end - signal->first;
         at += 2 * SPAN, spans++)
        fluttering += lasting_flutter(signal->re + at, signal->im + at) > least_flutter;
    return (float)fluttering > least_share * (float)spans;
}
