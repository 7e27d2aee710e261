// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/transmit/composite_encoder.h"

#include "picture/fitter.h"
#include "tv/pulses.h"
#include "tv/transmit/row_encoder.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE_PIXELS = 16 };

struct sc_composite_encoder {
    sc_tv_line_clock clock;
    sc_row_encoder *rows;
    int width; ///< of the rows that it takes
    sc_fitter *fitter;
    const sc_pixel *frame; ///< the fitter's picture, or the caller's
    int lines_left;        ///< of that frame
    float *spare;          ///< a line that the reader had no room for
    sc_sample_span unread; ///< of `spare`
};

static bool set_width(sc_composite_encoder *encoder, int width, sc_error *error)
{
    if (width == encoder->width)
        return true;
    sc_row_encoder *rows = sc_row_encoder_create(&encoder->clock, width, error);
    if (!rows)
        return false;
    sc_row_encoder_destroy(encoder->rows);
    encoder->rows = rows;
    encoder->width = width;
    return true;
}

sc_composite_encoder *sc_composite_encoder_create(const char *standard_name, double rate_hz,
                                                  sc_error *error)
{
    const sc_tv_standard *standard = sc_tv_standard_find(standard_name, error);
    if (!standard || !sc_tv_check_rate(standard, rate_hz, error))
        return NULL;
    sc_composite_encoder *encoder = sc_allocate(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->clock = sc_tv_line_clock_start(standard, rate_hz);
    encoder->fitter = sc_fitter_create(sc_composite_encoder_raster(standard), SC_FIT_PAD, error);
    encoder->spare = sc_allocate(sc_tv_line_clock_longest(&encoder->clock), sizeof(float), error);
    if (encoder->fitter && encoder->spare && set_width(encoder, standard->width, error))
        return encoder;
    sc_composite_encoder_destroy(encoder);
    return NULL;
}

void sc_composite_encoder_destroy(sc_composite_encoder *encoder)
{
    if (!encoder)
        return;
    sc_row_encoder_destroy(encoder->rows);
    sc_fitter_destroy(encoder->fitter);
    free(encoder->spare);
    free(encoder);
}

sc_raster sc_composite_encoder_raster_for(const sc_tv_standard *standard, const sc_run *run)
{
    const sc_raster own = {run->raster.width, standard->height, SC_TV_ASPECT};
    const bool fills_the_line = run->frame_rate_hz > 0 && run->raster.aspect > SC_TV_ASPECT - 1e-6;
    const bool about_as_fine = abs(own.width - standard->width) <= standard->width / 8;
    return about_as_fine && (fills_the_line || sc_raster_equal(run->raster, own))
               ? own
               : sc_composite_encoder_raster(standard);
}

static bool fit(sc_composite_encoder *encoder, const sc_run *run, sc_raster raster, sc_error *error)
{
    if (!sc_raster_equal(raster, sc_fitter_picture(encoder->fitter)->raster)) {
        sc_fitter *fitter = sc_fitter_create(raster, SC_FIT_PAD, error);
        if (!fitter)
            return false;
        sc_fitter_destroy(encoder->fitter);
        encoder->fitter = fitter;
    }
    return sc_fitter_write(encoder->fitter, run, error);
}

bool sc_composite_encoder_write(sc_composite_encoder *encoder, const sc_run *run, sc_error *error)
{
    const sc_tv_standard *standard = encoder->clock.standard;
    const sc_raster raster = sc_composite_encoder_raster_for(standard, run);
    const bool ready_made =
        run->finished && run->rows == raster.height && sc_raster_equal(run->raster, raster);
    encoder->lines_left = 0;
    if ((!ready_made && !fit(encoder, run, raster, error)) ||
        !set_width(encoder, raster.width, error))
        return false;
    encoder->frame = ready_made ? run->pixels : sc_fitter_picture(encoder->fitter)->pixels;
    encoder->lines_left = run->finished ? standard->lines : 0;
    return true;
}

/// A field takes every other row, which the processor does not foresee.
static void prefetch(const sc_pixel *row, int width)
{
    for (int x = 0; x < width; x += CACHE_LINE_PIXELS)
        __builtin_prefetch(row + x, 0, 2);
}

/// Draws the next line, and returns its length.
static size_t draw_line(sc_composite_encoder *encoder, float *out)
{
    sc_tv_line_clock *clock = &encoder->clock;
    const sc_tv_standard *standard = clock->standard;
    const sc_tv_line line = sc_tv_line_at(standard, clock->count);
    sc_tv_sync_draw(clock, &line, standard->family->sync_v, out);
    sc_tv_sync_draw_burst(clock, &line, out);
    if (line.row >= 0) {
        const sc_pixel *row = encoder->frame + line.row * encoder->width;
        if (line.row + 2 < standard->height)
            prefetch(row + 2 * encoder->width, encoder->width);
        sc_row_encoder_draw(encoder->rows, clock, &line, row, out);
    }

    const size_t length = clock->samples;
    sc_tv_line_clock_advance(clock);
    encoder->lines_left--;
    return length;
}

static size_t read_spare(sc_composite_encoder *encoder, float *out, size_t room)
{
    const size_t unread = encoder->unread.end - encoder->unread.first;
    const size_t count = unread < room ? unread : room;
    memcpy(out, encoder->spare + encoder->unread.first, count * sizeof *out);
    encoder->unread.first += count;
    return count;
}

size_t sc_composite_encoder_read(sc_composite_encoder *encoder, float *out, size_t room)
{
    size_t done = read_spare(encoder, out, room);
    while (done < room && encoder->lines_left > 0) {
        if (encoder->clock.samples <= room - done) {
            done += draw_line(encoder, out + done);
        } else {
            encoder->unread = (sc_sample_span){0, draw_line(encoder, encoder->spare)};
            done += read_spare(encoder, out + done, room - done);
        }
    }
    return done;
}
