// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/scaler.h"

#include "base/choice.h"
#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Rows are filtered across a band at a time, which fills the widest vectors.
enum { LOBES = 3, CHANNELS = 4, BAND = 4, COLUMN = BAND * CHANNELS };

typedef float half_column __attribute__((vector_size(COLUMN / 2 * sizeof(float)), may_alias));

/// The filter for one direction. Target pixels outside [start, start + count) are bars.
typedef struct {
    int start, count;
    double origin, step; ///< in source pixels: where the first target pixel begins, and its size
    int taps;
    int *first;     ///< for each target pixel, the first source pixel that it takes
    float *weights; ///< and its `taps` weights
} axis;

struct sc_scaler {
    sc_raster from, to;
    axis across, down;
    float *column_sums; ///< BAND rows, filtered downwards
    float *band;        ///< the same, interleaved pixel by pixel
    float *band_sums;   ///< and then filtered across
    sc_pixel *band_pixels;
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

static void weigh(axis *line, int pixel, int source_size)
{
    const double centre = line->origin + (pixel + 0.5) * line->step;
    const int first =
        sc_clamp((int)floor(centre - (line->taps - 1) / 2.0), 0, source_size - line->taps);
    float *weights = line->weights + (size_t)pixel * line->taps;
    double sum = 0;
    for (int tap = 0; tap < line->taps; tap++) {
        weights[tap] = (float)lanczos((first + tap + 0.5 - centre) / fmax(line->step, 1));
        sum += weights[tap];
    }
    for (int tap = 0; tap < line->taps; tap++)
        weights[tap] = (float)(weights[tap] / sum);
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
    line->weights = sc_allocate((size_t)line->count * line->taps, sizeof(float), error);
    if (!line->first || !line->weights)
        return false;
    for (int pixel = 0; pixel < line->count; pixel++)
        weigh(line, pixel, from);
    return true;
}

/// Each column of a band is one cache line.
static float *allocate_band(int width, sc_error *error)
{
    const size_t column = sizeof(float[COLUMN]);
    float *band = aligned_alloc(column, column * width);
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
    scaler->column_sums = allocate_band(from.width, error);
    scaler->band = allocate_band(from.width, error);
    scaler->band_sums = allocate_band(to.width, error);
    scaler->band_pixels = sc_allocate(to.width, sizeof(sc_pixel[BAND]), error);
    if (scaler->column_sums && scaler->band && scaler->band_sums && scaler->band_pixels &&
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
    free(scaler->column_sums);
    free(scaler->band);
    free(scaler->band_sums);
    free(scaler->band_pixels);
    free(scaler);
}

static SC_MULTIVERSION(void, filter_down,
                       (const uint8_t *restrict rows, int length, const float *weights, int taps,
                        float *restrict sums),
                       (rows, length, weights, taps, sums))
{
    for (int i = 0; i < length; i++)
        sums[i] = weights[0] * rows[i];
    for (int tap = 1; tap < taps; tap++) {
        rows += length;
        for (int i = 0; i < length; i++)
            sums[i] += weights[tap] * rows[i];
    }
}

SC_INLINE void weigh_columns(const axis *line, size_t taps, const float *restrict band,
                             float *restrict sums)
{
    const float *weights = line->weights;
    for (int x = 0; x < line->count; x++, weights += taps, sums += COLUMN) {
        const half_column *under = (const half_column *)(band + COLUMN * (size_t)line->first[x]);
        half_column upper = {0}, lower = {0};
        for (size_t tap = 0; tap < taps; tap++) {
            upper += weights[tap] * under[2 * tap];
            lower += weights[tap] * under[2 * tap + 1];
        }
        ((half_column *)sums)[0] = upper;
        ((half_column *)sums)[1] = lower;
    }
}

/// Enlargement and slight reduction, which video mostly needs, get loops that are unrolled.
static SC_MULTIVERSION(void, filter_across, (const axis *line, const float *band, float *sums),
                       (line, band, sums))
{
    if (line->taps == 2 * LOBES)
        weigh_columns(line, 2 * LOBES, band, sums);
    else if (line->taps == 2 * LOBES + 1)
        weigh_columns(line, 2 * LOBES + 1, band, sums);
    else
        weigh_columns(line, line->taps, band, sums);
}

static SC_MULTIVERSION(void, round_to_bytes,
                       (const float *restrict sums, int length, uint8_t *restrict bytes),
                       (sums, length, bytes))
{
    for (int i = 0; i < length; i++)
        bytes[i] = (uint8_t)sc_clamp((int)(sums[i] + 0.5f), 0, 255);
}

static const sc_pixel *top_row(const sc_scaler *scaler, const sc_pixel *source, int y)
{
    return source + (size_t)scaler->down.first[y] * scaler->from.width;
}

static void sum_columns(const sc_scaler *scaler, const sc_pixel *source, int y, float *sums)
{
    const axis *down = &scaler->down;
    filter_down((const uint8_t *)top_row(scaler, source, y), CHANNELS * scaler->from.width,
                down->weights + (size_t)y * down->taps, down->taps, sums);
}

/// For a row that needs no filter across.
static void draw_row(sc_scaler *scaler, const sc_pixel *source, int y, sc_pixel *row)
{
    const axis *across = &scaler->across;
    if (scaler->down.taps == 1) {
        const sc_pixel *top = top_row(scaler, source, y);
        for (int x = 0; x < across->count; x++)
            row[x] = top[across->first[x]];
        return;
    }
    sum_columns(scaler, source, y, scaler->column_sums);
    round_to_bytes(scaler->column_sums + CHANNELS * (size_t)across->first[0],
                   CHANNELS * across->count, (uint8_t *)row);
}

/// Fills scaler->band for the target rows `ys`.
static SC_MULTIVERSION(void, gather_band,
                       (sc_scaler * scaler, const sc_pixel *source, const int ys[BAND]),
                       (scaler, source, ys))
{
    const size_t width = scaler->from.width;
    if (scaler->down.taps == 1) {
        const sc_pixel_word *rows[BAND];
        sc_pixel_word *words = (sc_pixel_word *)scaler->column_sums;
        for (int row = 0; row < BAND; row++)
            rows[row] = (const sc_pixel_word *)top_row(scaler, source, ys[row]);
#pragma omp simd
        for (size_t x = 0; x < width; x++)
            for (int row = 0; row < BAND; row++)
                words[BAND * x + row] = rows[row][x];
        const uint8_t *bytes = (const uint8_t *)words;
        float *band = scaler->band;
#pragma omp simd
        for (size_t i = 0; i < width * COLUMN; i++)
            band[i] = (float)(int)bytes[i];
        return;
    }
    float *sums = scaler->column_sums, *band = scaler->band;
    for (int row = 0; row < BAND; row++)
        sum_columns(scaler, source, ys[row], sums + CHANNELS * width * row);
    for (size_t x = 0; x < width; x++)
        for (int row = 0; row < BAND; row++)
            memcpy(band + CHANNELS * (BAND * x + row), sums + CHANNELS * (width * row + x),
                   sizeof(float[CHANNELS]));
}

static SC_MULTIVERSION(void, scatter_band,
                       (const sc_pixel_word *band, size_t count, sc_pixel *const targets[BAND]),
                       (band, count, targets))
{
    sc_pixel_word *rows[BAND];
    for (int row = 0; row < BAND; row++)
        rows[row] = (sc_pixel_word *)targets[row];
#pragma omp simd
    for (size_t x = 0; x < count; x++)
        for (int row = 0; row < BAND; row++)
            rows[row][x] = band[BAND * x + row];
}

/// Draws up to BAND rows, from `y` down. `corner` is where row y starts.
static void draw_band(sc_scaler *scaler, const sc_pixel *source, int y, int rows, sc_pixel *corner)
{
    const axis *across = &scaler->across;
    int ys[BAND];
    sc_pixel *targets[BAND];
    for (int row = 0; row < BAND; row++) {
        ys[row] = y + sc_min(row, rows - 1); // a short band repeats its last row
        targets[row] = corner + (size_t)(ys[row] - y) * scaler->to.width;
    }
    if (across->step == 1 || (across->taps == 1 && scaler->down.taps == 1)) {
        for (int row = 0; row < rows; row++)
            draw_row(scaler, source, ys[row], targets[row]);
        return;
    }
    gather_band(scaler, source, ys);
    filter_across(across, scaler->band, scaler->band_sums);
    round_to_bytes(scaler->band_sums, COLUMN * across->count, (uint8_t *)scaler->band_pixels);
    scatter_band((const sc_pixel_word *)scaler->band_pixels, across->count, targets);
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
