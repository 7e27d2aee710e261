// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/restoration.h"

#include "base/number.h"
#include "dsp/atrous.h"
#include "kernels/support/multiversion.h"
#include "sstv/receive/restore/denoiser.h"
#include "sstv/receive/restore/inpainting.h"

#include <math.h>
#include <stdlib.h>

enum { SIZES = 2 };

/// Signal over noise in 1 Hz: where FM begins to click, and where it says nothing any more.
static const double threshold_snr = 5000, useless_snr = 300;

/// Below this frequency along a row, clicks outweigh the noise that rises with it.
static const double click_hz = 120, draft_click_hz = 200;

/// A variance that is not worth inpainting.
static const float harmless = 30;

/// A click is one turn, so seen through this bandwidth it is a bump of as many hertz. This share of
/// that height is taken for one.
static const double bump_hz = 500, least_bump = 0.4;

/// The thresholds, in variances, for a plane alone and for one with a guide; and the shares of the
/// noise that Wiener's filter takes for real in small blocks and in large, and the large ones'
/// weight.
static const float lone_threshold = 8.5f, guided_threshold = 10, small_noise = 0.7f,
                   large_noise = 0.8f, large_weight = 0.65f;

struct sc_restorer {
    sc_klt_basis bases[2][SIZES]; ///< for FM and for AM
};

sc_restorer *sc_restorer_create(sc_error *error)
{
    sc_restorer *restorer = sc_allocate(1, sizeof *restorer, error);
    for (int i = 0; restorer && i < SIZES; i++) {
        sc_klt_basis_init(&restorer->bases[0][i], 8 << i, true);
        sc_klt_basis_init(&restorer->bases[1][i], 8 << i, false);
    }
    return restorer;
}

void sc_restorer_destroy(sc_restorer *restorer)
{
    free(restorer);
}

/// Red, green and blue share most of their detail. This rotation puts that in the first plane, and
/// leaves the noise as it was.
static SC_MULTIVERSION(void, decorrelate, (const sc_level_planes *planes, bool back),
                       (planes, back))
{
    static const float m[3][3] = {{0.57735027f, 0.57735027f, 0.57735027f},
                                  {0.70710678f, 0, -0.70710678f},
                                  {0.40824829f, -0.81649658f, 0.40824829f}};
    const sc_level_part r = sc_level_part_of(planes, 0), g = sc_level_part_of(planes, 1),
                        b = sc_level_part_of(planes, 2);
    float t[3][3];
    for (int i = 0; i < 9; i++)
        t[i / 3][i % 3] = back ? m[i % 3][i / 3] : m[i / 3][i % 3];
#pragma omp simd
    for (size_t i = 0; i < r.count; i++) {
        const float x = r.levels[i], y = g.levels[i], z = b.levels[i];
        r.levels[i] = t[0][0] * x + t[0][1] * y + t[0][2] * z;
        g.levels[i] = t[1][0] * x + t[1][1] * y + t[1][2] * z;
        b.levels[i] = t[2][0] * x + t[2][1] * y + t[2][2] * z;
        r.variance[i] = g.variance[i] = b.variance[i] =
            (r.variance[i] + g.variance[i] + b.variance[i]) / 3;
    }
}

static bool inpaint(const sc_level_planes *planes, int channel)
{
    const sc_pixel_filter *filter = &planes->plane[channel].filter;
    const sc_level_part p = sc_level_part_of(planes, channel);

    const int stages = sc_atrous_stages(bump_hz / filter->pixel_hz);
    const double span_hz = planes->mode->band->white - planes->mode->band->black;
    const float least =
        (float)(least_bump * 255 * sc_atrous_bandwidth(stages) * filter->pixel_hz / span_hz);
    return sc_reject_clicks(p.levels, p.unsteady, p.variance, planes->width, p.height, stages,
                            least, sc_level_variance(planes, channel, threshold_snr)) &&
           sc_inpaint(p.levels, p.variance, planes->width, p.height, harmless / filter->noise[0],
                      sc_level_variance(planes, channel, useless_snr));
}

/// A threshold first, and then Wiener's filter with that as its pilot. The finished picture mixes
/// small blocks, which suit edges, with large ones, which suit smooth parts.
static bool denoise(const sc_restorer *restorer, sc_noisy_plane *plane, bool am, bool draft,
                    float *out)
{
    const sc_klt_basis *narrow = &restorer->bases[am][0], *wide = &restorer->bases[am][1];
    const int step = draft ? 4 : 2;
    const sc_denoising threshold = {
        wide, 8, step, step, plane->guide ? guided_threshold : lone_threshold, 1};
    const sc_denoising small = {narrow, 8, 2, 2, draft ? 1 : small_noise, 1};
    const sc_denoising large = {wide, 16, 4, 4, large_noise, large_weight};
    if (!sc_denoise(plane, &threshold, out))
        return false;
    plane->pilot = out;
    return sc_denoise(plane, &small, out) && (draft || sc_denoise(plane, &large, out));
}

/// The first plane at the height of the others, in the variance of `clean`, which is spare.
static const float *guide_for_colour(const sc_level_planes *clean)
{
    const sc_level_part luma = sc_level_part_of(clean, 0), colour = sc_level_part_of(clean, 1);
    if (clean->plane[1].rows_each == 1)
        return luma.levels;
    const int width = clean->width;
    for (int y = 0; y < colour.height; y++) {
        const float *upper = clean->plane[0].levels + (size_t)((clean->top & ~1) + 2 * y) * width;
        for (int x = 0; x < width; x++)
            colour.variance[y * width + x] = (upper[x] + upper[x + width]) / 2;
    }
    return colour.variance;
}

bool sc_restore(const sc_restorer *restorer, sc_level_planes *noisy, bool draft,
                sc_level_planes *clean)
{
    clean->top = noisy->top;
    clean->bottom = noisy->bottom;
    for (int c = 0; c < noisy->count; c++)
        if (!inpaint(noisy, c))
            return false;
    if (noisy->colour == SC_SSTV_RGB)
        decorrelate(noisy, false);
    const float *guide = NULL;
    for (int c = 0; c < noisy->count; c++) {
        const sc_level_part in = sc_level_part_of(noisy, c);
        const sc_pixel_filter *filter = &noisy->plane[c].filter;
        const double click_rad = 2 * M_PI * (draft ? draft_click_hz : click_hz) / filter->pixel_hz;
        guide = c == 1 ? guide_for_colour(clean) : guide;
        sc_noisy_plane plane = {
            .width = noisy->width,
            .height = in.height,
            .levels = in.levels,
            .variance = in.variance,
            .covariance = filter->noise,
            .clicks = filter->am ? 0 : (float)(click_rad * click_rad),
            .threshold = sc_level_variance(noisy, c, threshold_snr),
            .guide = guide,
        };
        if (!denoise(restorer, &plane, filter->am, draft, sc_level_part_of(clean, c).levels))
            return false;
    }
    if (noisy->colour == SC_SSTV_RGB)
        decorrelate(clean, true);
    return true;
}
