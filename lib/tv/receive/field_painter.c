// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field_painter.h"

#include "tv/receive/field/field_store.h"
#include "tv/receive/frame/frame_comb.h"

#include <math.h>
#include <stdlib.h>

// A field's rows in lock.
typedef struct {
    sc_tv_line_demodulator *demodulator;
    int first_row, row_step, count;
    sc_picture_noise noise;
    bool denoise;
} pass;

struct sc_field_painter {
    sc_screen *screen;
    sc_tv_line_demodulator *demodulators[2];  // for 525 lines, and for 625
    sc_demodulated_line lines[SC_COMB_LINES]; // line n of the field is at n % SC_COMB_LINES
    sc_frame_comb *frame_comb;                // NULL until it is first wanted
    bool by_frames;
    pass held; // a first field in the frame comb, which waits for its second
};

sc_field_painter *sc_field_painter_create(sc_screen *screen, double rate_hz, sc_error *error)
{
    sc_field_painter *painter = sc_allocate(1, sizeof *painter, error);
    if (!painter)
        return NULL;
    painter->screen = screen;
    painter->demodulators[0] = sc_tv_line_demodulator_create(sc_tv_raster(525), rate_hz, error);
    painter->demodulators[1] = sc_tv_line_demodulator_create(sc_tv_raster(625), rate_hz, error);
    if (painter->demodulators[0] && painter->demodulators[1])
        return painter;
    sc_field_painter_destroy(painter);
    return NULL;
}

void sc_field_painter_destroy(sc_field_painter *painter)
{
    if (!painter)
        return;
    sc_tv_line_demodulator_destroy(painter->demodulators[0]);
    sc_tv_line_demodulator_destroy(painter->demodulators[1]);
    sc_frame_comb_destroy(painter->frame_comb);
    free(painter);
}

bool sc_field_painter_comb_frames(sc_field_painter *painter, bool by_frames, sc_error *error)
{
    if (by_frames && !painter->frame_comb && !(painter->frame_comb = sc_frame_comb_create(error)))
        return false;
    painter->by_frames = by_frames;
    return true;
}

static sc_tv_line_demodulator *demodulator_for(const sc_field_painter *painter,
                                               const sc_tv_field *field)
{
    return painter->demodulators[sc_tv_same_lines(field->raster, sc_tv_raster(625))];
}

sc_picture_noise sc_field_painter_noise(const sc_field_painter *painter, const sc_tv_field *field)
{
    const sc_tv_family *family = field->raster->family;
    const float sync = -family->sync_v / (family->white_v - family->black_v);
    const float low = field->lines[field->count - 1].noise;
    const float tip = sc_tv_line_demodulator_noise(demodulator_for(painter, field),
                                                   field->lines + field->first_shown,
                                                   field->count - field->first_shown);
    return (sc_picture_noise){sync * low, sync * fmaxf(low, tip)};
}

static void sample(const sc_field_painter *painter, const sc_tv_field *field, int index,
                   const sc_field_settings *settings, sc_sampled_line *out)
{
    const sc_locked_line *line = &field->lines[index];
    sc_colour_reference colour =
        settings->colour ? settings->colour[index] : (sc_colour_reference){0};
    colour.strength *= settings->trim;
    const float gain =
        settings->agc ? settings->trim * -field->raster->family->sync_v / line->sync_height : 1;
    sc_tv_line_demodulator_sample(demodulator_for(painter, field), line, &colour, gain,
                                  settings->black_v, out);
}

static void begin(sc_field_painter *painter, const pass *rows)
{
    sc_screen_begin(painter->screen, rows->denoise ? rows->noise : (sc_picture_noise){0});
}

static void draw_combed(sc_field_painter *painter, const pass *rows, int index)
{
    const sc_demodulated_line *lines[SC_COMB_LINES];
    for (int i = 0; i < SC_COMB_LINES; i++) {
        const int line = index - SC_COMB_REACH + i;
        lines[i] = line >= 0 && line < rows->count ? &painter->lines[line % SC_COMB_LINES] : NULL;
    }
    sc_yuv_row yuv;
    sc_comb(lines, rows->noise.total, &yuv);
    sc_screen_draw(painter->screen, rows->first_row + index * rows->row_step, &yuv);
}

// Each row is drawn once the lines below it are in.
static void comb_line(sc_field_painter *painter, const pass *rows, int index,
                      const sc_sampled_line *line)
{
    const bool last = index == rows->count - 1;
    if (index == 0)
        begin(painter, rows);
    sc_tv_line_demodulator_run(rows->demodulator, line, &painter->lines[index % SC_COMB_LINES]);
    for (int ready = index - SC_COMB_REACH; ready <= (last ? index : index - SC_COMB_REACH);
         ready++)
        if (ready >= 0)
            draw_combed(painter, rows, ready);
    if (last)
        sc_screen_end(painter->screen);
}

void sc_field_painter_flush(sc_field_painter *painter)
{
    const pass *held = &painter->held;
    for (int i = 0; i < held->count; i++)
        comb_line(painter, held, i, sc_frame_comb_line(painter->frame_comb, i * held->row_step));
    painter->held.count = 0;
}

static bool suits_frame_comb(const sc_field_painter *painter, const sc_tv_field *field,
                             const sc_field_settings *settings, const pass *rows)
{
    if (!painter->by_frames || !settings->colour || !sc_tv_interlaced(field->raster) ||
        rows->count != field->raster->family->field_rows)
        return false;
    const sc_tv_colour colour = settings->colour[field->first_shown].standard->colour;
    return colour != SC_TV_SECAM &&
           (rows->first_row == 0 || (painter->held.count == rows->count &&
                                     sc_frame_comb_line(painter->frame_comb, 0)->colour == colour));
}

static void draw_by_frames(sc_field_painter *painter, const sc_tv_field *field,
                           const sc_field_settings *settings, const pass *rows)
{
    if (rows->first_row == 0)
        sc_field_painter_flush(painter);
    for (int i = 0; i < rows->count; i++)
        sample(painter, field, field->first_shown + i, settings,
               sc_frame_comb_line(painter->frame_comb, rows->first_row + i * rows->row_step));
    if (rows->first_row == 0) {
        painter->held = *rows;
        return;
    }
    painter->held.count = 0;
    begin(painter, rows);
    sc_frame_comb_draw(painter->frame_comb, 2 * rows->count, rows->noise.total, painter->screen);
    sc_screen_end(painter->screen);
}

static void draw_by_lines(sc_field_painter *painter, const sc_tv_field *field,
                          const sc_field_settings *settings, const pass *rows)
{
    sc_field_painter_flush(painter);
    if (painter->frame_comb)
        sc_frame_comb_forget(painter->frame_comb);
    for (int i = 0; i < rows->count; i++) {
        sc_sampled_line line;
        sample(painter, field, field->first_shown + i, settings, &line);
        comb_line(painter, rows, i, &line);
    }
}

int sc_field_painter_draw(sc_field_painter *painter, const sc_tv_field *field,
                          const sc_field_settings *settings)
{
    // A lock that is found starts a new field, so the lines in lock come first.
    int end = field->first_shown;
    while (end < field->count && field->lines[end].line_locked)
        end++;
    const pass rows = {.demodulator = demodulator_for(painter, field),
                       .first_row = sc_field_row(&field->lines[field->first_shown]),
                       .row_step = sc_tv_interlaced(field->raster) ? 2 : 1,
                       .count = end - field->first_shown,
                       .noise = settings->noise,
                       .denoise = settings->denoise};
    if (suits_frame_comb(painter, field, settings, &rows))
        draw_by_frames(painter, field, settings, &rows);
    else
        draw_by_lines(painter, field, settings, &rows);
    for (int i = end; i < field->count; i++)
        sc_screen_draw_snow(painter->screen, sc_field_row(&field->lines[i]));
    return rows.count;
}
