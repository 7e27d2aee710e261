// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/sync_threshold.h"

#include <math.h>

enum { REACH = 8 * SC_MS, FILTER = SC_MS, ROOM = 2 * REACH + 24 * SC_MS };

/// For each sample, how far the signal is on the sync side of the threshold.
static void compare(const sc_baseband *signal, const sc_sstv_band *band, int64_t first, int count,
                    float *margin)
{
    float re[ROOM + FILTER + 1], im[ROOM + FILTER + 1], raw[ROOM + FILTER] = {0}, peak = 0;
    const double threshold = (band->sync + band->black) / 2;
    const bool am = band->am_carrier_hz > 0;
    sc_baseband_mix(signal, first - FILTER / 2, count + FILTER + 1, am ? SC_CENTRE_HZ : threshold,
                    re, im);
    for (int i = 0; i < count + FILTER; i++) {
        const sc_complex turn = sc_lag_product(re + i, im + i, 1, 1);
        raw[i] = am ? hypotf(re[i], im[i]) : (float)-atan2(turn.im, turn.re);
    }
    for (int i = 0; i < count; i++) {
        margin[i] = 0;
        for (int k = 0; k < FILTER; k++)
            margin[i] += raw[i + k];
        peak = fmaxf(peak, margin[i]);
    }
    for (int i = 0; am && i < count; i++)
        margin[i] -= (float)threshold * peak;
}

bool sc_sync_threshold(const sc_baseband *signal, const sc_sstv_mode *mode, double near,
                       double *time)
{
    const double length = sc_rhythm_of(mode).sync_length;
    const int64_t first = llround(near) - REACH;
    const int count = 2 * REACH + (int)length;
    float margin[ROOM];
    compare(signal, mode->band, first, count, margin);
    for (int i = 0, run = 0; i < count && length > 0; i++) {
        if (margin[i] <= 0 && run > length / 2) {
            *time = (double)(first + i) - margin[i] / (margin[i] - margin[i - 1]) - length;
            return true;
        }
        run = margin[i] > 0 ? run + 1 : 0;
    }
    return false;
}
