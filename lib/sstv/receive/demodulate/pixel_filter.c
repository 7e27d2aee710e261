// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/pixel_filter.h"

#include "base/number.h"
#include "dsp/atrous.h"
#include "dsp/fir_design.h"
#include "kernels/support/multiversion.h"

#include <math.h>

enum { MOST_SAMPLES = 4, POINTS = 64 };

/// The samples must hold the whole of the radio's band.
static const double least_rate_hz = 3400;

/// How much of a detail at this frequency gets through a radio. The edge is not sharp, since one
/// sideband is lost before the other.
static double passed(double hz)
{
    return sc_clampf((float)((2000 - fabs(hz)) / 900), 0, 1);
}

/// The mean over one pixel is taken this many times: once more than the level was integrated.
static int order(const sc_pixel_filter *filter)
{
    return filter->am ? 1 : 2;
}

/// The gain for the picture and for noise at `f` cycles a pixel, before the equaliser.
static void respond(const sc_pixel_filter *filter, double f, double *picture, double *noise)
{
    *picture = *noise = 0;
    for (int image = -2; image <= 2; image++) {
        const double at = f + image, through = passed(at * filter->pixel_hz);
        const double mean = pow(sc_sinc(at) / sc_sinc(at / filter->samples), order(filter));
        *picture += pow(sc_sinc(at), order(filter)) * mean * (image ? through : fmax(through, 0.8));
        *noise += mean * mean * (image ? through : 1);
    }
    *noise *= filter->am ? 1 : pow(2 * sin(M_PI * f), 2);
}

void sc_pixel_filter_init(sc_pixel_filter *filter, int width, double scan_ms, bool am)
{
    *filter = (sc_pixel_filter){.width = width, .am = am, .pixel_hz = 1000 * width / scan_ms};
    filter->samples = sc_min((int)ceil(least_rate_hz / filter->pixel_hz), MOST_SAMPLES);
    // A scan has a sample at each end, and must fit the rows that every step works in.
    filter->samples = sc_min(filter->samples, (SC_ROW_ROOM - 1) / width);
    for (int point = 0; point < POINTS; point++) {
        const double f = (point + 0.5) / (2 * POINTS);
        double picture = 0, noise = 0;
        respond(filter, f, &picture, &noise);
        // Beyond the radio's band there are only the products of noise and clicks.
        const double kept = sc_clampf((float)((2700 - f * filter->pixel_hz) / 1000), 0.01f, 1);
        picture /= kept;
        for (int i = 0; i <= SC_PIXEL_REACH; i++)
            filter->equaliser[i] += (float)(cos(2 * M_PI * f * i) / picture / POINTS);
        for (int i = 0; i < SC_NOISE_LAGS; i++)
            filter->noise[i] += (float)(cos(2 * M_PI * f * i) * noise / picture / picture / POINTS);
    }
    float sum = 0;
    for (int i = 1; i <= SC_PIXEL_REACH; i++)
        sum += 2 * filter->equaliser[i];
    filter->equaliser[0] = 1 - sum;
}

double sc_pixel_variance(const sc_pixel_filter *filter, const sc_sstv_band *band)
{
    const double per_radian = filter->am ? 1 : filter->pixel_hz / (2 * M_PI);
    const double levels = 255 * per_radian / (band->white - band->black);
    return levels * levels * filter->pixel_hz / 2;
}

SC_MULTIVERSION(void, sc_pixel_filter_run,
                (const sc_pixel_filter *filter, const float *steps, float *pixels),
                (filter, steps, pixels))
{
    const int each = filter->samples, width = filter->width, means = filter->am ? 1 : 3;
    const int reach = (means - 1) * (each - 1) / 2;
    float wider[SC_ROW_ROOM + 4 * SC_PIXEL_REACH], mean[SC_ROW_ROOM + 4 * SC_PIXEL_REACH];
    int count = width * each + 2 * reach;
    sc_mirror_row(steps, width * each, reach, wider);
    for (int pass = 0; pass < means && each > 1; pass++) {
        count -= each - 1;
        for (int i = 0; i < count; i++)
            mean[i] = wider[i];
        for (int k = 1; k < each; k++)
            for (int i = 0; i < count; i++)
                mean[i] += wider[i + k];
        for (int i = 0; i < count; i++)
            wider[i] = mean[i] * (1 / (float)each);
    }
    for (int x = 0; x < width; x++)
        mean[x] = wider[x * each];
    sc_mirror_row(mean, width, SC_PIXEL_REACH, wider);
    const float *at = wider + SC_PIXEL_REACH;
#pragma omp simd
    for (int x = 0; x < width; x++) {
        float sum = filter->equaliser[0] * at[x];
#pragma GCC unroll 8
        for (int i = 1; i <= SC_PIXEL_REACH; i++)
            sum += filter->equaliser[i] * (at[x - i] + at[x + i]);
        pixels[x] = sum;
    }
}
