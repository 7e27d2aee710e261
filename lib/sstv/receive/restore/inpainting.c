// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/inpainting.h"

#include "base/number.h"
#include "dsp/atrous.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/demodulate/pixel_filter.h"

#include <math.h>
#include <stdlib.h>

SC_INLINE float middle_of(float a, float b, float c)
{
    return sc_clampf(a, b < c ? b : c, b < c ? c : b);
}

SC_INLINE float middle_of_five(float a, float b, float c, float d, float e)
{
    const float low = sc_clampf(a < b ? a : b, c < d ? c : d, INFINITY);
    const float high = sc_clampf(a < b ? b : a, -INFINITY, c < d ? d : c);
    return middle_of(e, low, high);
}

/// A click is spread as wide as its bump, down to this share of its height.
static const float click_skirt = 0.1f;

SC_MULTIVERSION(bool, sc_reject_clicks,
                (const float *levels, const float *unsteady, float *variance, int width, int height,
                 int stages, float least, float noisy),
                (levels, unsteady, variance, width, height, stages, least, noisy))
{
    float *smooth = malloc((size_t)width * (size_t)height * sizeof *smooth);
    if (!smooth)
        return false;
    for (int y = 0; y < height; y++)
        sc_atrous_smooth(levels + y * width, width, 0, stages, smooth + y * width);
    for (int y = 0; y < height; y++) {
        const float *near[5];
        for (int i = 0; i < 5; i++) {
            const int at = y + i - 2, reflected = y + 2 - i;
            near[i] =
                smooth + sc_clamp(at < 0 || at >= height ? reflected : at, 0, height - 1) * width;
        }
        float click[SC_ROW_ROOM] = {0};
        for (int x = 0; x < width; x++) {
            const float usual =
                middle_of_five(near[0][x], near[1][x], near[3][x], near[4][x], near[2][x]);
            const float off = fabsf(near[2][x] - sc_clampf(usual, 0, 255));
            click[x] = (float)((off > least * (1 + variance[y * width + x] / noisy)) &
                               (unsteady[y * width + x] > 0));
        }
        sc_atrous_smooth(click, width, 0, stages, click);
        for (int x = 0; x < width; x++)
            variance[y * width + x] = click[x] > click_skirt ? SC_LOST : variance[y * width + x];
    }
    free(smooth);
    return true;
}

// A column is taken to be a random walk, and forecast from above and from below.

/// The variance of the step from one row to the next.
static const float walk = 200;

/// Each row's share in the running mean of its neighbours' noise; and how many times that a pixel
/// may have before it is drawn towards them.
static const float neighbour_share = 0.3f, most_over_usual = 4;

SC_INLINE void advance(const float *restrict from, const float *restrict levels,
                       const float *restrict variance, int width, float *restrict to)
{
    for (int x = 0; x < width; x++) {
        const float doubt = from[width + x], gain = doubt / (doubt + variance[x]);
        to[x] = from[x] + gain * (levels[x] - from[x]);
        to[width + x] = gain * variance[x] + walk;
        to[2 * width + x] =
            from[2 * width + x] + neighbour_share * (1 / variance[x] - from[2 * width + x]);
    }
}

static void know_nothing(float *row, int width)
{
    for (int x = 0; x < width; x++) {
        row[x] = 128;
        row[width + x] = 1e8f;
        row[2 * width + x] = 0;
    }
}

SC_MULTIVERSION(bool, sc_inpaint,
                (float *levels, float *variance, int width, int height, float harmless,
                 float worst),
                (levels, variance, width, height, harmless, worst))
{
    // A forecast is three rows: the level, its variance, and the mean of one over the variance of
    // the nearest few pixels.
    const size_t size = 3 * (size_t)width;
    float *from_above = malloc((size_t)(height + 2) * size * sizeof *from_above);
    if (!from_above)
        return false;
    float *below = from_above + height * size, *next = below + size;
    know_nothing(from_above, width);
    know_nothing(below, width);
    for (int y = 0; y + 1 < height; y++)
        advance(from_above + y * size, levels + y * width, variance + y * width, width,
                from_above + (y + 1) * size);
    for (int y = height - 1; y >= 0; y--) {
        float *restrict row = levels + y * width, *restrict own = variance + y * width;
        const float *above = from_above + y * size;
        advance(below, row, own, width, next);
        for (int x = 0; x < width; x++) {
            const float lean = above[width + x] / (above[width + x] + below[width + x]);
            const float between = above[x] + lean * (below[x] - above[x]);
            const float usual = 2 / (above[2 * width + x] + below[2 * width + x] + 1e-12f);
            const float allowed = sc_clampf(most_over_usual * usual, harmless, worst);
            const float share = sc_clampf(allowed / own[x], 0, 1);
            row[x] = between + share * (row[x] - between);
            own[x] =
                share < 1 ? share * allowed + (1 - share) * sc_clampf(usual, 0, worst) : own[x];
        }
        float *held = below;
        below = next;
        next = held;
    }
    free(from_above);
    return true;
}
