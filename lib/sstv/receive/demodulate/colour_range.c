// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/colour_range.h"

#include "dsp/median.h"

#include <math.h>

/// A patch is long enough to hold both swings of the ringing at an edge.
enum { PATCH_ROWS = 4, PATCH_COLUMNS = 8, PATCH = PATCH_ROWS * PATCH_COLUMNS };

enum { PLACES = 2039 }; ///< a prime, so that they do not line up in columns

/// In levels: how far a flat patch may stray for mistuning, and the share of its own roughness by
/// which one with noise or an edge in it may stray further.
static const float flat_margin = 5, rough_share = 1;

/// Restoration smooths noise into blotches, so the margin also grows by this share of the noise
/// that there was.
static const float noise_share = 0.7f;

/// The share of all patches that must rule the studio range out; and how many times they must
/// outnumber those that fit neither range, as interference makes both kinds.
static const double least_share = 0.003, least_majority = 3;

/// In levels: no colour, the most by which a sender's tones are taken to be off from its pulses,
/// and how closely U and V must then agree. So many of all pixels must show it.
static const float no_colour = 128, most_shift = 10, shift_spread = 2, least_shifted_share = 0.2f;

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

    const sc_level_part part = sc_level_part_of(measured, channel);
    const size_t width = (size_t)measured->width;
    if (part.height < 2)
        return 0;
    float differences[PLACES];
    for (size_t i = 0; i < PLACES; i++) {
        const float *above = part.levels + (part.count - width - PATCH_COLUMNS) * i / PLACES;
        float sum = 0;
        for (int x = 0; x < PATCH_COLUMNS; x++)
            sum += above[width + x] - above[x];
        differences[i] = fabsf(sum) / PATCH_COLUMNS;
    }
    return sc_median(differences, PLACES);
}

/// Mistuning shifts all three planes alike, and so gives greys a tint that few pictures have.
static float shift_of(const sc_level_planes *planes)
{
    const sc_level_part u = sc_level_part_of(planes, 1), v = sc_level_part_of(planes, 2);
    float shifts[PLACES];
    int count = 0;
    for (size_t i = 0; i < PLACES && u.count > 0; i++) {
        const size_t at = u.count * i / PLACES;
        if (fabsf(u.levels[at] - v.levels[at]) < shift_spread &&
            fabsf(u.levels[at] - no_colour) < most_shift)
            shifts[count++] = u.levels[at] - no_colour;
    }
    return (float)count > least_shifted_share * PLACES ? sc_median(shifts, count) : 0;
}

sc_sstv_range sc_colour_range_of(const sc_level_planes *planes, const sc_level_planes *measured)
{
    const float noise =
        (row_noise(measured, 0) + row_noise(measured, 1) + row_noise(measured, 2)) / 3;
    const float shift = shift_of(planes);
    int patches = 0, only_full = 0, neither = 0;
    for (int row = planes->top; row + PATCH_ROWS <= planes->bottom; row += PATCH_ROWS)
        for (int x = PATCH_COLUMNS; x + 2 * PATCH_COLUMNS <= planes->width; x += PATCH_COLUMNS) {
            float yuv[3], roughness = 0;
            for (int c = 0; c < 3; c++) {
                roughness += measure_patch(planes, c, row, x, &yuv[c]);
                yuv[c] -= shift;
            }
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
