// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/scan.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>

enum { RATE_HZ = SC_BASEBAND_RATE_HZ, ROOM = SC_ROW_ROOM };

/// A crash is seen in the first bandwidth, against the level in the second, and the radio's filter
/// rings after it in the third.
static const double crash_hz = 700, around_hz = 40, ringing_hz = 130;

/// A crash has so many times the power around it, and up to as much again in noise, which has peaks
/// of so many standard deviations. It is blanked down to this share of its height, and rings with
/// this share of its power.
static const float crash_ratio = 2, noise_peaks = 3, crash_skirt = 0.02f, ringing_share = 0.03f;

/// Flutter is taken in the two octaves below the first bandwidth, and averaged over the second.
/// They pass this share of white noise's. It is counted a little short, since sharp detail flutters
/// too once a radio has filtered it.
static const double flutter_hz = 1200, settled_hz = 35, flutter_passed = 0.55,
                    flutter_counted = 0.7;

/// Below this ratio of power to noise, the sync pulses give the steadier measure, and the flutter
/// counts for only this share.
static const float deep_noise = 4, deep_trust = 0.5f;

/// No scan is given less signal over noise in 1 Hz.
static const float least_snr = 300;

// The analyser takes a scan to be of any length, even none, and so its arrays to be unfilled.
// NOLINTBEGIN(clang-analyzer-core.*)

void sc_scan_cut(sc_scan *scan, const sc_baseband *signal, const sc_time_base *base, int line,
                 double after)
{
    const int steps = sc_scan_samples(scan->filter) - 1;
    scan->stretch = (float)base->layout.pixel_stretch;
    const double length = steps * RATE_HZ / sc_scan_rate_hz(scan);
    const double start = sc_time_base_at(base, line, after);
    const double first_half = sc_time_base_at(base, line, after + length / 2) - start;
    const double whole = sc_time_base_at(base, line, after + length) - start;
    // Mistuning is steady in the receiver's time, and the grey tone in the sender's.
    const sc_timed_line *here = &base->line[line];
    const double drift_hz =
        base->fitted && line + 1 < base->end ? here[1].offset_hz - here->offset_hz : 0;
    const double offset_hz =
        here->offset_hz + drift_hz * (after + length / 2) / base->rhythm.period;
    const sc_sstv_band *band = scan->band;
    const double grey_hz =
        band->am_carrier_hz > 0 ? band->am_carrier_hz : (band->black + band->white) / 2;
    const sc_sweep sweep = {.start = start,
                            .step = (4 * first_half - whole) / steps,
                            .bend = (2 * whole - 4 * first_half) / steps / steps,
                            .spin = -grey_hz / sc_scan_rate_hz(scan)};
    sc_baseband_sweep(signal, sweep, steps + 1, offset_hz, scan->re, scan->im);
    scan->sync_amplitude =
        (float)(here->power > 0 ? sqrt(here->power)
                                : sc_baseband_amplitude(signal, here->time + 2, SC_MS));
}

SC_INLINE float mean_of(const float *values, int count)
{
    float sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum / (float)count;
}

/// A crash is a moment much louder than those around it. `crash` is above 0 in and beside one.
SC_INLINE void find_crashes(const sc_scan *scan, const float *power, int count, float noise,
                            float *crash)
{
    float brief[ROOM], around[ROOM];
    const int quick = sc_scan_stages(scan, crash_hz);
    const float most = crash_ratio * mean_of(power, count);
    sc_atrous_smooth(power, count, 0, quick, brief);
    for (int i = 0; i < count; i++)
        around[i] = brief[i] < most ? brief[i] : most;
    sc_atrous_smooth(around, count, quick, sc_scan_stages(scan, around_hz), around);

    const float ratio =
        crash_ratio +
        sc_clampf(noise_peaks * sqrtf(noise * (float)SC_NOISE_BAND_HZ / (most + 1e-30f)), 0,
                  crash_ratio);
    for (int i = 0; i < count; i++)
        crash[i] = brief[i] > ratio * around[i] ? 1 : 0;
    sc_atrous_smooth(crash, count, 0, quick, crash);
    for (int i = 0; i < count; i++)
        crash[i] -= crash_skirt;
}

/// The envelope of FM is steady, so its flutter measures noise, echoes and interference alike.
SC_INLINE void measure_flutter(const sc_scan *scan, const float *power, int count, float *noise)
{
    float fast[ROOM], slow[ROOM];
    const int quick = sc_max(sc_scan_stages(scan, flutter_hz), 1),
              settled = sc_scan_stages(scan, settled_hz);
    sc_atrous_smooth(power, count, 0, quick, fast);
    sc_atrous_smooth(fast, count, quick, quick + 2, slow);
    for (int i = 0; i < count; i++)
        fast[i] = (fast[i] - slow[i]) * (fast[i] - slow[i]);
    sc_atrous_smooth(fast, count, 0, settled, fast);
    sc_atrous_smooth(slow, count, quick + 2, settled, slow);
    const float whole =
        (float)(flutter_counted * SC_NOISE_BAND_HZ /
                (flutter_passed * sc_atrous_bandwidth(quick) * sc_scan_rate_hz(scan)));
    for (int i = 0; i < count; i++) {
        const float steady = sqrtf(sc_clampf(slow[i] * slow[i] - whole * fast[i], 0, INFINITY));
        noise[i] = (slow[i] - steady) * (float)(1 / SC_NOISE_BAND_HZ);
    }
}

SC_MULTIVERSION(void, sc_scan_assess, (sc_scan * scan, const sc_timed_line *line), (scan, line))
{
    const int count = sc_scan_samples(scan->filter);
    float power[ROOM], crash[ROOM];
    for (int i = 0; i < count; i++)
        power[i] = scan->re[i] * scan->re[i] + scan->im[i] * scan->im[i];
    const float floor = (float)line->noise + 1e-10f * mean_of(power, count) + 1e-30f;
    if (scan->filter->am) {
        for (int i = 0; i < count; i++)
            scan->noise[i] = floor;
        scan->snr = scan->sync_amplitude * scan->sync_amplitude / floor;
        return;
    }
    find_crashes(scan, power, count, floor, crash);
    for (int i = 0; i < count; i++) {
        scan->re[i] = crash[i] > 0 ? 0 : scan->re[i];
        scan->im[i] = crash[i] > 0 ? 0 : scan->im[i];
    }
    const float typical = mean_of(power, count);
    const float left = (float)sc_lag_product(scan->re, scan->im, count, 0).re / (float)count;
    // A crash sets the radio's filter ringing for a while on both sides.
    float ringing[ROOM];
    const float share = ringing_share / (float)SC_NOISE_BAND_HZ;
    for (int i = 0; i < count; i++) {
        ringing[i] = crash[i] > 0 ? share * power[i] : 0;
        power[i] = crash[i] > 0 ? left : power[i];
    }
    sc_atrous_smooth(ringing, count, 0,
                     left < 0.999f * typical ? sc_scan_stages(scan, ringing_hz) : 0, ringing);
    measure_flutter(scan, power, count, scan->noise);
    const float trust = left > deep_noise * floor * (float)SC_NOISE_BAND_HZ ? 1 : deep_trust;
    for (int i = 0; i < count; i++)
        scan->noise[i] = sc_clampf(trust * scan->noise[i], floor, INFINITY);
    scan->snr = fmaxf(left / mean_of(scan->noise, count) - (float)SC_NOISE_BAND_HZ, least_snr);
    for (int i = 0; i < count; i++)
        scan->noise[i] = crash[i] > 0 ? -scan->noise[i] : scan->noise[i] + ringing[i];
}

// NOLINTEND(clang-analyzer-core.*)
