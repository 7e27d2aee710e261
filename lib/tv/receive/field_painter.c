// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field_painter.h"

#include "tv/receive/field/field_store.h"

#include <math.h>
#include <stdlib.h>

struct sc_field_painter {
    sc_screen *screen;
    sc_tv_line_demodulator *demodulators[2];  // for 525 lines, and for 625
    sc_demodulated_line lines[SC_COMB_LINES]; // line n of the field is at n % SC_COMB_LINES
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
    free(painter);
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

// Each row is drawn once the lines below it are in.
static void draw_combed(sc_field_painter *painter, const sc_tv_field *field, int end,
                        const sc_field_settings *settings)
{
    const int first = field->first_shown;
    sc_screen_begin(painter->screen, settings->denoise ? settings->noise : (sc_picture_noise){0});
    for (int next = first; next < end + SC_COMB_REACH; next++) {
        if (next < end) {
            sc_sampled_line sampled;
            sample(painter, field, next, settings, &sampled);
            sc_tv_line_demodulator_run(demodulator_for(painter, field), &sampled,
                                       &painter->lines[next % SC_COMB_LINES]);
        }
        if (next - SC_COMB_REACH < first)
            continue;
        const sc_demodulated_line *lines[SC_COMB_LINES];
        for (int i = 0; i < SC_COMB_LINES; i++) {
            const int line = next - 2 * SC_COMB_REACH + i;
            lines[i] = line >= first && line < end ? &painter->lines[line % SC_COMB_LINES] : NULL;
        }
        sc_yuv_row yuv;
        sc_comb(lines, settings->noise.total, &yuv);
        sc_screen_draw(painter->screen, sc_field_row(&field->lines[next - SC_COMB_REACH]), &yuv);
    }
    sc_screen_end(painter->screen);
}

int sc_field_painter_draw(sc_field_painter *painter, const sc_tv_field *field,
                          const sc_field_settings *settings)
{
    // A lock that is found starts a new field, so the lines in lock come first.
    int end = field->first_shown;
    while (end < field->count && field->lines[end].line_locked)
        end++;
    draw_combed(painter, field, end, settings);
    for (int i = end; i < field->count; i++)
        sc_screen_draw_snow(painter->screen, sc_field_row(&field->lines[i]));
    return end - field->first_shown;
}
