// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/scaler.h"

#include "base/choice.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LOBES = 3, CHANNELS = 4 };

typedef float colour __attribute__((vector_size(CHANNELS * sizeof(float)), aligned(4)));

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
    float *column_sums; ///< one row, filtered downwards
    float *row_sums;    ///< and then across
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

sc_scaler *sc_scaler_create(sc_raster from, sc_raster to, sc_fit fit, bool smooth, sc_error *error)
{
    sc_scaler *scaler = sc_allocate(1, sizeof *scaler, error);
    if (!scaler)
        return NULL;
    scaler->from = from;
    scaler->to = to;
    const double wider = fit == SC_FIT_STRETCH ? 1 : from.aspect / to.aspect;
    const bool heights_match = (wider > 1) == (fit == SC_FIT_CROP);
    scaler->column_sums = sc_allocate(from.width, sizeof(colour), error);
    scaler->row_sums = sc_allocate(to.width, sizeof(colour), error);
    if (scaler->column_sums && scaler->row_sums &&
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
    free(scaler->row_sums);
    free(scaler);
}

SC_VECTORISED static void filter_down(const uint8_t *restrict rows, int length,
                                      const float *weights, int taps, float *restrict sums)
{
    for (int i = 0; i < length; i++)
        sums[i] = weights[0] * rows[i];
    for (int tap = 1; tap < taps; tap++) {
        rows += length;
        for (int i = 0; i < length; i++)
            sums[i] += weights[tap] * rows[i];
    }
}

SC_VECTORISED static void filter_across(const axis *line, const colour *restrict row,
                                        colour *restrict sums)
{
    const float *weights = line->weights;
    for (int x = 0; x < line->count; x++, weights += line->taps) {
        const colour *under = row + line->first[x];
        colour sum = weights[0] * under[0];
        for (int tap = 1; tap < line->taps; tap++)
            sum += weights[tap] * under[tap];
        sums[x] = sum;
    }
}

SC_VECTORISED static void round_to_bytes(const float *restrict sums, int length,
                                         uint8_t *restrict bytes)
{
    for (int i = 0; i < length; i++)
        bytes[i] = (uint8_t)sc_clamp((int)(sums[i] + 0.5f), 0, 255);
}

static void draw_row(sc_scaler *scaler, const sc_pixel *source, int y, sc_pixel *row)
{
    const axis *across = &scaler->across, *down = &scaler->down;
    const sc_pixel *top = source + (size_t)down->first[y] * scaler->from.width;
    if (down->taps == 1 && across->taps == 1) {
        for (int x = 0; x < across->count; x++)
            row[x] = top[across->first[x]];
        return;
    }
    filter_down((const uint8_t *)top, CHANNELS * scaler->from.width,
                down->weights + (size_t)y * down->taps, down->taps, scaler->column_sums);
    const float *sums = scaler->column_sums + CHANNELS * (size_t)across->first[0];
    if (across->step != 1) {
        filter_across(across, (const colour *)scaler->column_sums, (colour *)scaler->row_sums);
        sums = scaler->row_sums;
    }
    round_to_bytes(sums, CHANNELS * across->count, (uint8_t *)row);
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
    for (int y = 0; y < down->count; y++) {
        if (down->first[y] >= end_row || down->first[y] + down->taps <= first_row)
            continue;
        sc_pixel *row = target + (down->start + y) * width;
        sc_pixels_fill(row, across->start, black);
        draw_row(scaler, source, y, row + across->start);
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
