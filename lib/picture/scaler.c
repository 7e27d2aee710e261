// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/scaler.h"

#include "base/choice.h"
#include "base/number.h"
#include "kernels/scale.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LOBES = 3, CHANNELS = 4, BAND = SC_SCALE_BAND, CACHE_LINE = 64 };

/// The filter for one direction. Target pixels outside [start, start + count) are bars.
typedef struct {
    int start, count;
    double origin, step; ///< in source pixels: where the first target pixel begins, and its size
    int taps;
    int *first;               ///< for each target pixel, the first source pixel that it takes
    sc_scale_weight *weights; ///< and its `taps` weights
} axis;

struct sc_scaler {
    sc_raster from, to;
    axis across, down;
    int16_t *rows; ///< BAND rows, filtered downwards
    int16_t *band; ///< the same, interleaved pixel by pixel
};

bool sc_fit_find(const char *name, sc_fit *fit, sc_error *error)
{
    static const char *const names[] = {
        [SC_FIT_CROP] = "crop", [SC_FIT_PAD] = "pad", [SC_FIT_STRETCH] = "stretch"};
    const int index = SC_CHOOSE("fit", name, names, error);
    if (index >= 0)
        *fit = (sc_fit)index;
    return index >= 0;
}

static double lanczos(double x)
{
    if (fabs(x) < 1e-9)
        return 1;
    return fabs(x) < LOBES ? LOBES * sin(M_PI * x) * sin(M_PI * x / LOBES) / pow(M_PI * x, 2) : 0;
}

/// `shape` is room for the taps.
static void weigh(axis *line, int pixel, int source_size, double *shape)
{
    const double centre = line->origin + (pixel + 0.5) * line->step;
    const int first =
        sc_clamp((int)floor(centre - (line->taps - 1) / 2.0), 0, source_size - line->taps);
    const double start = first + 0.5 - centre, width = fmax(line->step, 1);
    double sum = 0;
    for (int tap = 0; tap < line->taps; tap++)
        sum += shape[tap] = lanczos((start + tap) / width);
    // Rounding the running total keeps the sum exact, so that a flat colour stays as it is.
    double total = 0;
    long given = 0;
    for (int tap = 0; tap < line->taps; tap++) {
        total += shape[tap] / sum;
        const int16_t weight = (int16_t)(lround(total * SC_SCALE_ONE) - given);
        line->weights[(size_t)pixel * line->taps + tap] = (sc_scale_weight){{weight, weight}};
        given += weight;
    }
    line->first[pixel] = first;
}

/// `cover` is the picture's extent over the target's: less than 1 leaves bars, and more crops.
static bool plan_axis(axis *line, int from, int to, double cover, bool smooth, sc_error *error)
{
    line->count = sc_max((int)lround(to * fmin(cover, 1)), 1);
    line->start = (to - line->count) / 2;
    const int shown = sc_max((int)lround(from / fmax(cover, 1)), 1);
    line->origin = floor((from - shown) / 2.0);
    line->step = (double)shown / line->count;
    const bool copies = shown == line->count || (!smooth && line->step < 1);
    line->taps = copies ? 1 : sc_min((int)ceil(2 * LOBES * fmax(line->step, 1)), from);
    line->first = sc_allocate(line->count, sizeof(int), error);
    line->weights = sc_allocate((size_t)line->count * line->taps, sizeof *line->weights, error);
    double *shape = sc_allocate(line->taps, sizeof *shape, error);
    const bool allocated = line->first && line->weights && shape;
    for (int pixel = 0; allocated && pixel < line->count; pixel++)
        weigh(line, pixel, from, shape);
    free(shape);
    return allocated;
}

/// The channels in a row of a band, which starts on a cache line.
static size_t row_length(int width)
{
    const size_t per_line = CACHE_LINE / sizeof(int16_t);
    return (CHANNELS * (size_t)width + per_line - 1) / per_line * per_line;
}

static int16_t *allocate_band(int width, sc_error *error)
{
    int16_t *band = aligned_alloc(CACHE_LINE, BAND * row_length(width) * sizeof *band);
    if (!band)
        sc_fail(error, "out of memory");
    return band;
}

sc_scaler *sc_scaler_create(sc_raster from, sc_raster to, sc_fit fit, bool smooth, sc_error *error)
{
    sc_scaler *scaler = sc_allocate(1, sizeof *scaler, error);
    if (!scaler)
        return NULL;
    scaler->from = from;
    scaler->to = to;
    const double wider = fit == SC_FIT_STRETCH ? 1 : from.aspect / to.aspect;
    const bool heights_match = (wider > 1) == (fit == SC_FIT_CROP);
    scaler->rows = allocate_band(from.width, error);
    scaler->band = allocate_band(from.width, error);
    if (scaler->rows && scaler->band &&
        plan_axis(&scaler->across, from.width, to.width, heights_match ? wider : 1, smooth,
                  error) &&
        plan_axis(&scaler->down, from.height, to.height, heights_match ? 1 : 1 / wider, smooth,
                  error))
        return scaler;
    sc_scaler_destroy(scaler);
    return NULL;
}

void sc_scaler_destroy(sc_scaler *scaler)
{
    if (!scaler)
        return;
    free(scaler->across.first);
    free(scaler->across.weights);
    free(scaler->down.first);
    free(scaler->down.weights);
    free(scaler->rows);
    free(scaler->band);
    free(scaler);
}

static const sc_pixel *top_row(const sc_scaler *scaler, const sc_pixel *source, int y)
{
    return source + (size_t)scaler->down.first[y] * scaler->from.width;
}

/// For a row that needs no filter either way.
static void copy_row(const sc_scaler *scaler, const sc_pixel *source, int y, sc_pixel *row)
{
    const axis *across = &scaler->across;
    const sc_pixel *top = top_row(scaler, source, y);
    if (across->step == 1)
        memcpy(row, top + across->first[0], across->count * sizeof *row);
    else
        for (int x = 0; x < across->count; x++)
            row[x] = top[across->first[x]];
}

static void filter_down(const sc_scaler *scaler, const sc_pixel *source, int y, int16_t *sums)
{
    const axis *down = &scaler->down;
    const size_t channels = CHANNELS * (size_t)scaler->from.width;
    sc_scale_down((const uint8_t *)top_row(scaler, source, y), channels,
                  down->weights + (size_t)y * down->taps, down->taps, sums, channels);
}

/// For a row whose pixels keep their width.
static void mix_row(sc_scaler *scaler, const sc_pixel *source, int y, sc_pixel *row)
{
    filter_down(scaler, source, y, scaler->rows);
    sc_scale_to_bytes(scaler->rows + CHANNELS * scaler->across.first[0], (uint8_t *)row,
                      CHANNELS * (size_t)scaler->across.count);
}

/// Draws up to BAND rows, from `y` down. `corner` is where row y starts.
static void draw_band(sc_scaler *scaler, const sc_pixel *source, int y, int rows, sc_pixel *corner)
{
    const axis *across = &scaler->across;
    const bool copies = across->taps == 1 && scaler->down.taps == 1;
    if (copies || across->step == 1) {
        for (int row = 0; row < rows; row++, corner += scaler->to.width)
            if (copies)
                copy_row(scaler, source, y + row, corner);
            else
                mix_row(scaler, source, y + row, corner);
        return;
    }
    const int16_t *filtered[BAND];
    uint8_t *targets[BAND];
    for (int row = 0; row < BAND; row++) {
        const int own = sc_min(row, rows - 1); // a short band repeats its last row
        int16_t *sums = scaler->rows + own * row_length(scaler->from.width);
        if (row == own)
            filter_down(scaler, source, y + row, sums);
        filtered[row] = sums;
        targets[row] = (uint8_t *)(corner + (size_t)own * scaler->to.width);
    }
    sc_scale_interleave(filtered, scaler->band, scaler->from.width);
    sc_scale_across(scaler->band, across->first, across->weights, across->taps, targets,
                    across->count);
}

void sc_scaler_draw(sc_scaler *scaler, const sc_pixel *source, int first_row, int rows,
                    sc_pixel *target)
{
    const axis *across = &scaler->across, *down = &scaler->down;
    const sc_pixel black = {.a = 255};
    const size_t width = scaler->to.width;
    const int end_row = first_row + rows, right = across->start + across->count,
              bottom = down->start + down->count;
    if (first_row == 0)
        sc_pixels_fill(target, down->start * width, black);
    if (end_row == scaler->from.height)
        sc_pixels_fill(target + bottom * width, (scaler->to.height - bottom) * width, black);

    int top = 0, end = down->count;
    while (top < end && down->first[top] + down->taps <= first_row)
        top++;
    while (end > top && down->first[end - 1] >= end_row)
        end--;
    for (int y = top; y < end; y++) {
        sc_pixel *row = target + (down->start + y) * width;
        sc_pixels_fill(row, across->start, black);
        if ((y - top) % BAND == 0)
            draw_band(scaler, source, y, sc_min(BAND, end - y), row + across->start);
        sc_pixels_fill(row + right, width - right, black);
    }
}

sc_picture *sc_picture_scaled(const sc_picture *picture, sc_raster to, sc_fit fit, sc_error *error)
{
    sc_picture *scaled = sc_picture_create(to, error);
    sc_scaler *scaler = scaled ? sc_scaler_create(picture->raster, to, fit, true, error) : NULL;
    if (!scaler) {
        sc_picture_destroy(scaled);
        return NULL;
    }
    sc_scaler_draw(scaler, picture->pixels, 0, picture->raster.height, scaled->pixels);
    sc_scaler_destroy(scaler);
    return scaled;
}
