// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/detector.h"

#include "base/choice.h"
#include "base/number.h"
#include "kernels/discriminator.h"
#include "kernels/support/multiversion.h"
#include "kernels/turns.h"

#include <string.h>

enum { ROOM = SC_ROW_ROOM };

// The analyser takes a scan to be of any length, even none, and so its arrays to be unfilled.
// NOLINTBEGIN(clang-analyzer-core.*)

static const float grey = 127.5f;

/// How the carrier is followed: with nothing to go by, and locked to an expected row.
typedef struct {
    double least_power_hz; ///< the narrowest band in which its power is measured
    float loop_snr;        ///< at which its phase seldom slips a turn
    float
        least_carrier_hz; ///< any narrower, and the error in the expected row would not get through
    float dip;            ///< the share of its power below which a step counts for less
} loop;
static const loop free_loop = {1200, 4, 1000, 0.2f}, locked_loop = {600, 6, 400, 0.3f};

/// The signal over the noise in the band in which its power is measured, and in that in which the
/// power is then smoothed; and the most that the second need be.
static const double power_snr = 4, level_snr = 300, most_level_hz = 300;

/// So far in from a scan's ends, the steps are smoothed to this bandwidth, or to one with this SNR.
/// The outermost are replaced, and the noise that is put back tapers off.
static const struct {
    double reach_s, band_hz, slow_band_hz;
} end_zones[] = {{2.6e-3, 1000, 1500}, {1e-3, 300, 500}};
static const double end_snr = 60, smeared_s = 0.4e-3, taper_s = 3e-3;

/// Pixels that are slower than this shut out most of the ringing by themselves.
static const double slow_pixel_hz = 3300;

/// A click takes the power beyond these shares of its mean over the first bandwidth. That is spread
/// over the second, down to this share of its height.
static const float click_dip = 0.3f, click_leap = 2, click_skirt = 0.02f;
static const double usual_hz = 60, click_hz = 500;

/// The bandwidth in which an AM carrier's phase is taken.
static const double am_carrier_hz = 40;

/// The phase that one level over grey gains from sample to sample.
static float turns_per_level(const sc_scan *scan)
{
    return (float)((scan->band->white - scan->band->black) / 255 / sc_scan_rate_hz(scan));
}

/// The signal with the expected row's modulation taken out of it, and that row's phase steps.
SC_INLINE void unwind(const sc_scan *scan, const float *expected, float *restrict steps,
                      float *restrict re, float *restrict im)
{
    const int each = scan->filter->samples, count = sc_scan_samples(scan->filter);
    memcpy(re, scan->re, (size_t)count * sizeof *re);
    memcpy(im, scan->im, (size_t)count * sizeof *im);
    if (!expected) {
        memset(steps, 0, (size_t)count * sizeof *steps);
        return;
    }
    float phase[ROOM] = {0}, sum = 0;
    const float scale = turns_per_level(scan);
    for (int x = 0, i = 0; x < scan->filter->width; x++) {
        const float step = (sc_clampf(expected[x], 0, 255) - grey) * scale;
        for (int k = 0; k < each; k++, i++) {
            steps[i] = step;
            phase[i] = sum + (float)k * step;
        }
        sum += (float)each * step;
    }
    phase[count - 1] = sum;
    for (int i = 0; i < count; i++)
        sc_rotate(&re[i], &im[i], -phase[i]);
}

/// The signal's own power, without the noise. The weaker it is, the longer that takes to tell.
SC_INLINE void measure_power(const sc_scan *scan, const float *re, const float *im, const loop *how,
                             float *power)
{
    const int count = sc_scan_samples(scan->filter);
    const double band_hz = fmax(scan->snr / power_snr, how->least_power_hz);
    const int stages = sc_scan_stages(scan, band_hz);
    float x[ROOM], y[ROOM];
    sc_atrous_smooth(re, count, 0, stages, x);
    sc_atrous_smooth(im, count, 0, stages, y);
    for (int i = 0; i < count; i++)
        power[i] = x[i] * x[i] + y[i] * y[i];
    sc_atrous_smooth(power, count, 0,
                     sc_scan_stages(scan, fmin(scan->snr / level_snr, most_level_hz)), power);
    const float passed =
        (float)fmin(sc_atrous_bandwidth(stages) * sc_scan_rate_hz(scan), SC_NOISE_BAND_HZ);
    for (int i = 0; i < count; i++) {
        const float noise = fabsf(scan->noise[i]);
        power[i] = sc_clampf(power[i] - noise * passed, noise, INFINITY);
    }
}

/// Filters the signal, at each point just enough that its phase seldom slips a turn.
SC_INLINE void find_carrier(const sc_scan *scan, const float *power, const loop *how,
                            float *restrict re, float *restrict im)
{
    const int count = sc_scan_samples(scan->filter);

    const float half_rate = (float)sc_scan_rate_hz(scan) / 2;
    const float most = half_rate / how->least_carrier_hz;
    float narrowing[ROOM], x[ROOM], y[ROOM], greatest = 0;
#pragma omp simd reduction(max : greatest)
    for (int i = 0; i < count; i++) {
        narrowing[i] =
            sc_clampf(half_rate * how->loop_snr * fabsf(scan->noise[i]) / power[i] + 0.5f, 0, most);
        greatest = narrowing[i] > greatest ? narrowing[i] : greatest;
    }
    for (int stage = 0; greatest > (float)(1 << stage); stage++) {
        sc_atrous_smooth(re, count, stage, stage + 1, x);
        sc_atrous_smooth(im, count, stage, stage + 1, y);
        for (int i = 0; i < count; i++) {
            const float share = sc_clampf(narrowing[i] / (float)(1 << stage) - 1, 0, 1);
            re[i] += share * (x[i] - re[i]);
            im[i] += share * (y[i] - im[i]);
        }
    }
}

/// A carrier that passes close to nothing may slip a whole turn, so its steps there count for less.
SC_INLINE void add_phase_steps(const float *re, const float *im, const float *power, int count,
                               const loop *how, float *restrict steps)
{
    float turns[ROOM];
    sc_discriminate(re + 1, im + 1, turns, (size_t)count - 1);
    const float dip = how->dip;
    for (int i = 0; i + 1 < count; i++) {
        const float x = re[i] + re[i + 1], y = im[i] + im[i + 1];
        steps[i] += turns[i] * sc_clampf((x * x + y * y) / (4 * dip * power[i]), 0, 1);
    }
}

SC_INLINE void to_levels(const sc_scan *scan, const float *steps, float zero, float scale,
                         float *levels)
{
    sc_pixel_filter_run(scan->filter, steps, levels);
    for (int x = 0; x < scan->filter->width; x++)
        levels[x] = zero + scale * levels[x];
}

/// `samples` has the variance at each sample, negated under a crash.
SC_INLINE void to_pixel_variance(const sc_scan *scan, const float *samples, float *variance)
{
    const int each = scan->filter->samples;
    for (int x = 0; x < scan->filter->width; x++) {
        const float left = samples[x * each], right = samples[(x + 1) * each];
        variance[x] =
            left < 0 || right < 0 ? SC_LOST : sc_clampf((left + right) / 2, 1e-6f, SC_LOST);
    }
}

/// The radio's filter smears the tones beside the scan into its ends, and rings a little further,
/// the more strongly the nearer the end. Noise is at its worst there too, so it narrows the
/// smoothing.
static void repair_ends(const sc_scan *scan, float *steps)
{
    enum { SPAN = 32 };
    const int last = sc_scan_samples(scan->filter) - 2;
    const bool slow = scan->filter->pixel_hz < slow_pixel_hz;
    const int smeared = (int)lround(smeared_s * sc_scan_rate_hz(scan));
    for (int side = 0; side < 2; side++) {
        float *end = side ? steps + last : steps, inner[SPAN], calm[SPAN];
        const int inward = side ? -1 : 1;
        for (int i = 0; i < SPAN; i++)
            inner[i] = end[inward * (i + smeared)];
        for (size_t z = 0; z < SC_COUNT(end_zones); z++) {
            const float reach = (float)(end_zones[z].reach_s * sc_scan_rate_hz(scan));
            sc_atrous_smooth(
                inner, SPAN, 0,
                sc_scan_stages(scan, fmin(slow ? end_zones[z].slow_band_hz : end_zones[z].band_hz,
                                          scan->snr / end_snr)),
                calm);
            for (int i = 0; i < SPAN; i++)
                end[inward * i] += sc_clampf(2 - 2 * (float)i / reach, 0, 1) *
                                   (calm[sc_max(i - smeared, 0)] - end[inward * i]);
        }
    }
}

SC_INLINE void find_unsteady(const sc_scan *scan, const float *re, const float *im,
                             const float *power, float *unsteady)
{
    const int count = sc_scan_samples(scan->filter), each = scan->filter->samples;
    float usual[ROOM], odd[ROOM];
    sc_atrous_smooth(power, count, 2, sc_scan_stages(scan, usual_hz), usual);

    for (int i = 0; i < count; i++) {
        const float now = re[i] * re[i] + im[i] * im[i];
        odd[i] = (float)((now < click_dip * usual[i]) | (now > click_leap * usual[i]));
    }
    sc_atrous_smooth(odd, count, 0, sc_scan_stages(scan, click_hz), odd);
    for (int x = 0; x < scan->filter->width; x++)
        unsteady[x] = odd[x * each] - click_skirt;
}

/// What the carrier (x, y) left out of the signal is a small angle, so it can be added without risk
/// of a slip.
SC_INLINE void add_remainder(const sc_scan *scan, const float *re, const float *im, const float *x,
                             const float *y, const float *power, float *restrict steps)
{
    const int count = sc_scan_samples(scan->filter);
    // The carrier's phase means little where it is as weak as the noise in this band.
    const float soft_hz = 3000;
    float rest[ROOM];
    for (int i = 0; i < count; i++)
        rest[i] =
            (im[i] * x[i] - re[i] * y[i]) * (float)(0.5 / M_PI) /
            (sqrtf(x[i] * x[i] + y[i] * y[i] + soft_hz * fabsf(scan->noise[i])) * sqrtf(power[i]) +
             1e-30f);
    // Its noise cancels from step to step, but at the ends there would be nothing to cancel it.
    const int taper = (int)(taper_s * sc_scan_rate_hz(scan));
    for (int i = 0; i < taper; i++) {
        rest[i] *= (float)i / (float)taper;
        rest[count - 1 - i] *= (float)i / (float)taper;
    }
    for (int i = 0; i + 1 < count; i++)
        steps[i] += rest[i + 1] - rest[i];
}

static SC_MULTIVERSION(void, detect_fm,
                       (const sc_scan *scan, const float *expected, const sc_detected_row *row),
                       (scan, expected, row))
{
    const int count = sc_scan_samples(scan->filter);
    float steps[ROOM], re[ROOM], im[ROOM], power[ROOM], x[ROOM], y[ROOM], variance[ROOM];
    const loop *how = expected ? &locked_loop : &free_loop;
    unwind(scan, expected, steps, re, im);
    measure_power(scan, re, im, how, power);
    memcpy(x, re, (size_t)count * sizeof *x);
    memcpy(y, im, (size_t)count * sizeof *y);
    find_carrier(scan, power, how, x, y);
    add_phase_steps(x, y, power, count, how, steps);
    repair_ends(scan, steps);
    find_unsteady(scan, x, y, power, row->unsteady);
    add_remainder(scan, re, im, x, y, power, steps);
    to_levels(scan, steps, grey, 1 / turns_per_level(scan), row->levels);

    const float scale = (float)sc_pixel_variance(scan->filter, scan->band);
    for (int i = 0; i < count; i++)
        variance[i] = scale * scan->noise[i] / power[i];
    to_pixel_variance(scan, variance, row->variance);
}

/// Detects against the carrier's own phase, or with no smoothing of that, as a diode does.
static void detect_am(const sc_scan *scan, int stages, float *levels, float *variance)
{
    const int count = sc_scan_samples(scan->filter);
    float x[ROOM], y[ROOM];
    sc_atrous_smooth(scan->re, count, 0, stages, x);
    sc_atrous_smooth(scan->im, count, 0, stages, y);
    for (int i = 0; i < count; i++)
        x[i] = (scan->re[i] * x[i] + scan->im[i] * y[i]) / (hypotf(x[i], y[i]) + 1e-30f);
    for (int i = 0; i + 1 < count; i++)
        x[i] = (x[i] + x[i + 1]) / 2;
    const double span = (scan->band->white - scan->band->black) / 255;
    const double scale = 1 / (span * (scan->sync_amplitude + SC_QUIETEST));
    to_levels(scan, x, (float)(-scan->band->black / span), (float)scale, levels);
    for (int i = 0; variance && i < scan->filter->width; i++)
        variance[i] = sc_clampf(
            (float)(scale * scale * scan->noise[0] * scan->filter->pixel_hz / 2), 1e-6f, SC_LOST);
}

void sc_detect(const sc_scan *scan, const float *expected, const sc_detected_row *row)
{
    if (scan->filter->am)
        detect_am(scan, sc_scan_stages(scan, am_carrier_hz), row->levels, row->variance);
    else
        detect_fm(scan, expected, row);
}

void sc_detect_plainly(const sc_scan *scan, float *levels)
{
    float steps[ROOM] = {0};
    if (scan->filter->am) {
        detect_am(scan, 0, levels, NULL);
        return;
    }
    sc_discriminate(scan->re + 1, scan->im + 1, steps, (size_t)sc_scan_samples(scan->filter) - 1);
    to_levels(scan, steps, grey, 1 / turns_per_level(scan), levels);
}

// NOLINTEND(clang-analyzer-core.*)
