// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/distortion.h"

#include "dsp/median.h"
#include "kernels/turns.h"

/// The harmonic's power against the pulse's, after the discriminator's filter has had its share.
static const double faint_harmonic = 2e-5, strong_harmonic = 1e-3;

/// Aliases are tones, which stand out more than noise of their power would.
static const float prominence = 6;

sc_distortion sc_distortion_of(const sc_baseband *signal, const sc_time_base *base, double snr_db)
{
    const int count = (int)base->rhythm.sync_length;
    double share = 0, from_noise = 0;
    for (int line = base->first; count > 0 && line < base->end; line++) {
        float re[SC_MAX_SPAN], im[SC_MAX_SPAN], x = 0, y = 0;
        const double hz = 3 * (base->rhythm.sync_hz + base->line[line].offset_hz);
        sc_baseband_mix(signal, llround(base->line[line].time), count, hz, re, im);
        for (int i = 0; i < count; i++) {
            const float window = 1 - sc_cos_turns(((float)i + 0.5f) / (float)count);
            x += window * re[i];
            y += window * im[i];
        }
        share += (x * x + y * y) / (count * sc_lag_product(re, im, count, 0).re + 1e-30);
        from_noise += 1.5 * SC_BASEBAND_RATE_HZ / count * base->line[line].noise /
                      (base->line[line].power + 1e-30);
    }
    share /= base->end - base->first;
    from_noise /= base->end - base->first;
    // Only at low sample rates do the strong aliases fall in the band, where they pass for noise.
    if (share > strong_harmonic + 3 * from_noise && snr_db > 10 && snr_db < 25)
        return SC_ALIASED;
    return share > faint_harmonic ? SC_MAYBE_DISTORTED : SC_UNDISTORTED;
}

/// The second difference across, of the difference from the row above.
static float detail(const float *at, int width, int gap)
{
    const float *above = at - width;
    return at[-gap] - 2 * at[0] + at[gap] - (above[-gap] - 2 * above[0] + above[gap]);
}

/// Beyond `allowed` times the known variance. From the median over a grid of places, and as a share
/// of sc_level_variance() in 1 Hz.
static float excess_variance(const sc_level_planes *planes, int channel, int gap, float allowed)
{
    enum { SIDE = 32, PLACES = SIDE * SIDE, BORDER = 8 };
    const int width = planes->width;
    const sc_level_part part = sc_level_part_of(planes, channel);
    // The fine detail that blue shares with green is brightness, not colour.
    const bool blue = planes->colour == SC_SSTV_RGB && channel > 0;
    const float *green = blue ? sc_level_part_of(planes, 1).levels : NULL;
    float seen[PLACES], expected[PLACES];
    if (part.height < 2)
        return 0;
    for (int i = 0; i < PLACES; i++) {
        const int row = 1 + i / SIDE * (part.height - 1) / SIDE;
        const int at = row * width + BORDER + i % SIDE * (width - 2 * BORDER) / SIDE;
        seen[i] = detail(part.levels + at, width, gap);
        if (green)
            seen[i] = (seen[i] - detail(green + at, width, gap)) * (float)M_SQRT1_2;
        seen[i] *= seen[i];
        expected[i] = part.variance[at];
    }
    const float *noise = planes->plane[channel].filter.noise;
    const float median_over_mean = 0.455f; // of the square of a Gaussian variable
    const float median_square =
        median_over_mean * 2 * (6 * noise[0] - 8 * noise[gap] + 2 * noise[2 * gap]);
    return (sc_median(seen, PLACES) / median_square - allowed * sc_median(expected, PLACES)) /
           sc_level_variance(planes, channel, 1);
}

void sc_allow_for_distortion(sc_level_planes *planes, sc_distortion distortion)
{
    float excess = 0;
    for (int gap = 1; gap <= 3; gap++) {
        if (distortion != SC_UNDISTORTED && planes->count > 1)
            excess = fmaxf(excess, excess_variance(planes, planes->count - 1, gap, 2));
        if (distortion == SC_ALIASED)
            excess = fmaxf(excess, excess_variance(planes, 0, gap, 0));
    }
    for (int c = 0; excess > 0 && c < planes->count; c++) {
        const sc_level_part part = sc_level_part_of(planes, c);
        const float more = prominence * excess * sc_level_variance(planes, c, 1);
        for (size_t i = 0; i < part.count; i++)
            part.variance[i] += more;
    }
}
