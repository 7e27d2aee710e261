// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/field_fitter.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Digital television's 720 samples are 2.5 % wider than the 4:3 picture in them.
static const double same_shape = 0.03;

struct sc_field_fitter {
    sc_fit fit;
    sc_raster from;
    sc_scaler *scaler;
    sc_picture *filled, *scaled; ///< one field made up to a frame; NULL if rows go to rows
};

sc_field_fitter *sc_field_fitter_create(sc_fit fit, sc_error *error)
{
    sc_field_fitter *fitter = sc_allocate(1, sizeof *fitter, error);
    if (fitter)
        fitter->fit = fit;
    return fitter;
}

static void forget(sc_field_fitter *fitter)
{
    sc_scaler_destroy(fitter->scaler);
    sc_picture_destroy(fitter->filled);
    sc_picture_destroy(fitter->scaled);
    *fitter = (sc_field_fitter){.fit = fitter->fit};
}

void sc_field_fitter_destroy(sc_field_fitter *fitter)
{
    if (fitter)
        forget(fitter);
    free(fitter);
}

static bool prepare(sc_field_fitter *fitter, sc_raster from, sc_raster to, sc_error *error)
{
    forget(fitter);
    const bool rows_to_rows =
        from.height == to.height && fabs(from.aspect / to.aspect - 1) < same_shape;
    if (!rows_to_rows && from.height > 1 &&
        !((fitter->filled = sc_picture_create(from, error)) &&
          (fitter->scaled = sc_picture_create(to, error))))
        return false;
    fitter->from = from;
    fitter->scaler =
        sc_scaler_create(from, to, rows_to_rows ? SC_FIT_STRETCH : fitter->fit, true, error);
    return fitter->scaler != NULL;
}

/// The cubic through four rows, midway between the inner two.
static SC_MULTIVERSION(void, interpolate,
                       (const uint8_t *const *rows, size_t count, uint8_t *restrict between),
                       (rows, count, between))
{
    const uint8_t *first = rows[0], *above = rows[1], *below = rows[2], *last = rows[3];
    for (size_t i = 0; i < count; i++) {
        const int16_t sum = (int16_t)(9 * (above[i] + below[i]) - first[i] - last[i] + 8);
        between[i] = (uint8_t)sc_clamp(sum >> 4, 0, 255);
    }
}

static void fill_from_field(const sc_run *frame, int field, sc_picture *filled)
{
    const sc_raster raster = frame->raster;
    const size_t row_bytes = (size_t)raster.width * sizeof(sc_pixel);
    const int last = raster.height - 1 - (raster.height - 1 - field) % 2;
    for (int y = 0; y < raster.height; y++) {
        const uint8_t *own = (const uint8_t *)frame->pixels, *rows[4];
        uint8_t *target = (uint8_t *)sc_picture_row(filled, y);
        if (y % 2 == field) {
            memcpy(target, own + (size_t)y * row_bytes, row_bytes);
            continue;
        }
        for (int i = 0; i < 4; i++)
            rows[i] = own + (size_t)sc_clamp(y - 3 + 2 * i, field, last) * row_bytes;
        interpolate(rows, row_bytes, target);
    }
}

bool sc_field_fitter_draw(sc_field_fitter *fitter, const sc_run *frame, sc_picture *target,
                          sc_error *error)
{
    const sc_raster from = frame->raster, to = target->raster;
    if ((!fitter->scaler || !sc_raster_equal(from, fitter->from)) &&
        !prepare(fitter, from, to, error))
        return false;
    if (!fitter->filled)
        sc_scaler_draw(fitter->scaler, frame->pixels, 0, from.height, target->pixels);
    for (int field = 0; fitter->filled && field < 2; field++) {
        fill_from_field(frame, field, fitter->filled);
        sc_scaler_draw(fitter->scaler, fitter->filled->pixels, 0, from.height,
                       fitter->scaled->pixels);
        for (int y = field; y < to.height; y += 2)
            memcpy(sc_picture_row(target, y), sc_picture_row(fitter->scaled, y),
                   (size_t)to.width * sizeof(sc_pixel));
    }
    return true;
}
