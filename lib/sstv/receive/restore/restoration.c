// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/restoration.h"

#include "base/number.h"
#include "sstv/receive/restore/denoiser.h"
#include "sstv/receive/restore/mending.h"
#include "sstv/receive/sample/row_filter.h"

#include <math.h>
#include <stdlib.h>

enum { SIZES = 3 };

struct sc_restorer {
    sc_block_basis bases[2][SIZES]; ///< for FM and for AM
};

sc_restorer *sc_restorer_create(sc_error *error)
{
    sc_restorer *restorer = sc_allocate(1, sizeof *restorer, error);
    for (int i = 0; restorer && i < SIZES; i++) {
        sc_block_basis_init(&restorer->bases[0][i], 8 << i, 0.98);
        sc_block_basis_init(&restorer->bases[1][i], 8 << i, 0);
    }
    return restorer;
}

void sc_restorer_destroy(sc_restorer *restorer)
{
    free(restorer);
}

/// Red, green and blue share most of their detail. This rotation puts
/// that in the first plane and leaves the noise as it was.
SC_VECTORISED static void decorrelate(const sc_level_planes *planes, bool back)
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

static bool mend(const sc_level_planes *planes, int channel)
{
    const sc_pixel_filter *filter = &planes->plane[channel].filter;
    const sc_level_part p = sc_level_part_of(planes, channel);
    // A click is one turn, so over this bandwidth it is a bump of as many hertz.
    const int stages = sc_row_stages(500 / filter->pixel_hz);
    const double span_hz = planes->mode->band->white - planes->mode->band->black;
    const float least = (float)(0.4 * 255 * sc_row_bandwidth(stages) * filter->pixel_hz / span_hz);
    return sc_reject_clicks(p.levels, p.unsteady, p.variance, planes->width, p.height, stages,
                            least, sc_level_variance(planes, channel, 6000)) &&
           sc_mend(p.levels, p.variance, planes->width, p.height, 30 / filter->noise[0],
                   sc_level_variance(planes, channel, 300));
}

static bool denoise(const sc_restorer *restorer, sc_noisy_plane *plane, bool am, bool draft,
                    bool colour, float *out)
{
    const sc_block_basis *bases = restorer->bases[am];
    const int step = draft ? 2 : 1;
    const int a = (int)1, b = (int)0, c = (int)1;
    const sc_denoising first = {&bases[a], (int)8, 2 * step, 2 * step, colour ? 12 : 12, 1};
    const sc_denoising second = {&bases[b], (int)8, 2, 2, draft ? 1 : 1, 1};
    const sc_denoising third = {&bases[c], (int)16, 4, 4, 1, 0.5f};
    if (!sc_denoise(plane, &first, out))
        return false;
    plane->pilot = out;
    if (draft && 1 == 0)
        return true;
    return sc_denoise(plane, &second, out) &&
           (draft || third.blend == 0 || sc_denoise(plane, &third, out));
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
        if (!mend(noisy, c))
            return false;
    if (noisy->colour == SC_SSTV_RGB)
        decorrelate(noisy, false);
    const float *guide = NULL;
    for (int c = 0; c < noisy->count; c++) {
        const sc_level_part in = sc_level_part_of(noisy, c);
        const sc_pixel_filter *filter = &noisy->plane[c].filter;
        guide = c == 1 && 1 > 0 ? guide_for_colour(clean) : guide;
        sc_noisy_plane plane = {
            noisy->width,
            in.height,
            in.levels,
            in.variance,
            filter->noise,
            filter->am ? 0 : (float)pow(2 * M_PI * (draft ? 200 : 120) / filter->pixel_hz, 2),
            sc_level_variance(noisy, c, 5000),
            NULL,
            guide};
        if (!denoise(restorer, &plane, filter->am, draft, c > 0, sc_level_part_of(clean, c).levels))
            return false;
    }
    if (noisy->colour == SC_SSTV_RGB)
        decorrelate(clean, true);
    return true;
}
