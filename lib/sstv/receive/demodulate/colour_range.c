// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/colour_range.h"

#include "dsp/median.h"

#include <math.h>

/// A patch is long enough to hold both swings of the ringing at an edge.
enum { PATCH_ROWS = 4, PATCH_COLUMNS = 8, PATCH = PATCH_ROWS * PATCH_COLUMNS };

/// In levels: how far a flat patch may stray for mistuning, and the share of its own roughness by
/// which one with noise or an edge in it may stray further.
static const float flat_margin = 5, rough_share = 1;

/// Restoration smooths noise into blotches, so the margin also grows by this share of the noise
/// that there was.
static const float noise_share = 0.7f;

/// The share of all patches that must rule the studio range out; and how many times they must
/// outnumber those that fit neither range, as interference makes both kinds.
static const double least_share = 0.003, least_majority = 3;

/// Returns the patch's standard deviation.
static float measure_patch(const sc_level_planes *planes, int channel, int row, int column,
                           float *mean)
{
    float sum = 0, squares = 0;
    for (int y = row; y < row + PATCH_ROWS; y++) {
        const float *levels =
            planes->plane[channel].levels + sc_level_row(planes, channel, y) + column;
        for (int x = 0; x < PATCH_COLUMNS; x++) {
            sum += levels[x];
            squares += levels[x] * levels[x];
        }
    }
    *mean = sum / PATCH;
    return sqrtf(fmaxf(squares / PATCH - *mean * *mean, 0));
}

/// How far noise and clicks move a stretch of a row: its median difference from the stretch above.
static float row_noise(const sc_level_planes *measured, int channel)
{
    enum { MOST = 2048 };
    const sc_level_part part = sc_level_part_of(measured, channel);
    const size_t width = (size_t)measured->width;
    if (part.height < 2)
        return 0;
    float differences[MOST];
    for (size_t i = 0; i < MOST; i++) {
        const float *above = part.levels + (part.count - width - PATCH_COLUMNS) * i / MOST;
        float sum = 0;
        for (int x = 0; x < PATCH_COLUMNS; x++)
            sum += above[width + x] - above[x];
        differences[i] = fabsf(sum) / PATCH_COLUMNS;
    }
    return sc_median(differences, MOST);
}

sc_sstv_range sc_colour_range_of(const sc_level_planes *planes, const sc_level_planes *measured)
{
    const float noise =
        (row_noise(measured, 0) + row_noise(measured, 1) + row_noise(measured, 2)) / 3;
    int patches = 0, only_full = 0, neither = 0;
    for (int row = planes->top; row + PATCH_ROWS <= planes->bottom; row += PATCH_ROWS)
        for (int x = PATCH_COLUMNS; x + 2 * PATCH_COLUMNS <= planes->width; x += PATCH_COLUMNS) {
            float yuv[3], roughness = 0;
            for (int c = 0; c < 3; c++)
                roughness += measure_patch(planes, c, row, x, &yuv[c]);
            const float margin = flat_margin + noise_share * noise + rough_share * roughness;
            const bool fits_full = sc_sstv_gamut_excess(SC_SSTV_FULL_RANGE, yuv) < margin;
            only_full += fits_full && sc_sstv_gamut_excess(SC_SSTV_STUDIO_RANGE, yuv) > margin;
            neither += !fits_full;
            patches++;
        }
    return only_full > least_share * patches && only_full > least_majority * neither
               ? SC_SSTV_FULL_RANGE
               : SC_SSTV_STUDIO_RANGE;
}
