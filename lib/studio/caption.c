// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/caption.h"

#include "base/choice.h"
#include "base/number.h"
#include "picture/blend.h"
#include "picture/colour_name.h"
#include "picture/font.h"
#include "picture/paragraph.h"
#include "studio/edit_buffer.h"
#include "studio/typed_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double margin = 0.04; ///< of the picture, on each side
static const double box_padding_em = 0.25, repeat_gap_em = 0.5;
static const double darkest_on_black = 0.25; ///< in luma: red can be read on black, but not blue

static const struct {
    const char *name;
    double down; ///< how much of the spare height is above the text
    bool repeats;
} positions[] = {
    {"bottom", 1, false}, {"top", 0, false}, {"middle", 0.5, false}, {"repeat", 0.5, true}};

enum { BOX, OUTLINE };
static const char *const styles[] = {[BOX] = "box", [OUTLINE] = "outline"};

enum { UTC_OFF, UTC_TIME, UTC_DATE };
static const char *const clocks[] = {[UTC_OFF] = "off", [UTC_TIME] = "time", [UTC_DATE] = "date"};
enum { MOST_CLOCK_BYTES = 64 };

struct sc_caption {
    sc_font *font;
    sc_edit_buffer *buffer;
    char text[SC_MAX_TEXT_BYTES];
    int position, style, utc;
    double size;
    sc_pixel colour;
    time_t now;

    sc_picture *overlay; ///< the caption on a clear ground; NULL if it must be drawn again
    int top, bottom;     ///< the overlay is clear outside these rows
};

sc_caption *sc_caption_create(const char *font, sc_error *error)
{
    sc_caption *caption = sc_allocate(1, sizeof *caption, error);
    if (!caption)
        return NULL;
    caption->size = 0.14;
    caption->colour = (sc_pixel){255, 255, 255, 255};
    caption->font = sc_font_create(font, error);
    caption->buffer = sc_edit_buffer_create(error);
    if (caption->font && caption->buffer)
        return caption;
    sc_caption_destroy(caption);
    return NULL;
}

void sc_caption_destroy(sc_caption *caption)
{
    if (!caption)
        return;
    sc_font_destroy(caption->font);
    sc_edit_buffer_destroy(caption->buffer);
    sc_picture_destroy(caption->overlay);
    free(caption);
}

static void discard_overlay(sc_caption *caption)
{
    sc_picture_destroy(caption->overlay);
    caption->overlay = NULL;
}

static bool update(sc_caption *caption, void *setting, const void *value, size_t size)
{
    if (memcmp(setting, value, size) != 0) {
        memcpy(setting, value, size);
        discard_overlay(caption);
        sc_edit_buffer_redo(caption->buffer);
    }
    return true;
}

static bool update_choice(sc_caption *caption, int *setting, int index)
{
    return index >= 0 && update(caption, setting, &index, sizeof index);
}

bool sc_caption_set_text(sc_caption *caption, const char *text, sc_error *error)
{
    if (!sc_text_check("the caption", text, error))
        return false;
    char plain[sizeof caption->text];
    sc_typed_text_unescape(text, plain);
    return update(caption, caption->text, plain, strlen(plain) + 1);
}

bool sc_caption_set_position(sc_caption *caption, const char *position, sc_error *error)
{
    return update_choice(caption, &caption->position,
                         SC_CHOOSE("position", position, positions, error));
}

bool sc_caption_set_style(sc_caption *caption, const char *style, sc_error *error)
{
    return update_choice(caption, &caption->style, SC_CHOOSE("style", style, styles, error));
}

bool sc_caption_set_size(sc_caption *caption, double size, sc_error *error)
{
    return sc_check_range("the caption's size", size, 0.02, 0.7, "", error) &&
           update(caption, &caption->size, &size, sizeof size);
}

bool sc_caption_set_colour(sc_caption *caption, const char *colour, sc_error *error)
{
    sc_pixel pixel;
    return sc_colour_find(colour, &pixel, error) &&
           update(caption, &caption->colour, &pixel, sizeof pixel);
}

bool sc_caption_set_utc(sc_caption *caption, const char *utc, sc_error *error)
{
    return update_choice(caption, &caption->utc, SC_CHOOSE("UTC line", utc, clocks, error));
}

/// The text, with the time below it. The time's spaces are ones that a line does not break at.
static void compose(const sc_caption *caption, char *text, size_t size)
{
    const bool both = *caption->text && caption->utc != UTC_OFF;
    const size_t length = snprintf(text, size, "%s%s", caption->text, both ? "\n" : "");
    struct tm parts;
    if (caption->utc != UTC_OFF && gmtime_r(&caption->now, &parts))
        strftime(text + length, size - length,
                 caption->utc == UTC_TIME ? "%H:%M:%S\u00A0UTC" : "%Y-%m-%d\u00A0%H:%M\u00A0UTC",
                 &parts);
}

static sc_pixel contrasting(sc_pixel colour)
{
    const double luma = (0.3 * colour.r + 0.6 * colour.g + 0.1 * colour.b) / 255;
    const uint8_t level = luma < darkest_on_black ? 255 : 0;
    return (sc_pixel){level, level, level, 255};
}

static void draw_box(sc_caption *caption, const sc_text *line, const sc_pen *pen)
{
    const double em_columns = pen->em_rows * sc_raster_columns_per_row(caption->overlay->raster);
    const double half_width = em_columns * (sc_text_width_em(line) / 2 + box_padding_em);
    const double half_height = pen->em_rows * SC_TV_LINE_PITCH_EM / 2;
    const int left = (int)floor(pen->centre_x - half_width);
    const int top = (int)floor(pen->centre_y - half_height);
    if (sc_text_width_em(line) > 0)
        sc_picture_fill(caption->overlay, left, top, (int)ceil(pen->centre_x + half_width) - left,
                        (int)ceil(pen->centre_y + half_height) - top, contrasting(pen->colour));
}

/// All the boxes go down first, so that none covers a tail of the line above.
static void draw_paragraph(sc_caption *caption, const sc_paragraph *paragraph, double top,
                           double em_rows)
{
    sc_pen pen = {.centre_x = caption->overlay->raster.width / 2.0,
                  .em_rows = em_rows,
                  .colour = caption->colour};
    if (caption->style == OUTLINE)
        pen.outline = contrasting(caption->colour);
    for (int i = 0; i < paragraph->count && caption->style == BOX; i++) {
        pen.centre_y = top + (i + 0.5) * SC_TV_LINE_PITCH_EM * em_rows;
        draw_box(caption, paragraph->lines[i], &pen);
    }
    for (int i = 0; i < paragraph->count; i++) {
        pen.centre_y = top + (i + 0.5) * SC_TV_LINE_PITCH_EM * em_rows;
        sc_text_draw(paragraph->lines[i], &pen, caption->overlay);
    }
}

static void place(sc_caption *caption, const sc_paragraph *paragraph)
{
    const int height = caption->overlay->raster.height;
    const double em_rows = caption->size * paragraph->scale * height;
    const double room = (1 - 2 * margin) * height, gap = repeat_gap_em * em_rows;
    const double pitch = paragraph->count * SC_TV_LINE_PITCH_EM * em_rows + gap;
    const int copies =
        positions[caption->position].repeats ? sc_max(1, (int)((room + gap) / pitch)) : 1;
    const double used = copies * pitch - gap;
    const double top = margin * height + positions[caption->position].down * (room - used);
    for (int copy = 0; copy < copies; copy++)
        draw_paragraph(caption, paragraph, top + copy * pitch, em_rows);
    caption->top = (int)(top - em_rows); // accents may reach beyond a line
    caption->bottom = (int)(top + used + em_rows) + 1;
}

static bool prepare_overlay(sc_caption *caption, sc_raster raster, sc_error *error)
{
    if (caption->overlay && sc_raster_equal(caption->overlay->raster, raster))
        return true;
    discard_overlay(caption);
    char text[sizeof caption->text + MOST_CLOCK_BYTES];
    compose(caption, text, sizeof text);
    const double height_em = (1 - 2 * margin) / caption->size;
    const double width_em = height_em * raster.aspect;
    sc_paragraph *paragraph = sc_paragraph_create(
        caption->font, text, fmax(width_em - 2 * box_padding_em, width_em / 2), height_em, error);
    caption->overlay = paragraph ? sc_picture_create(raster, error) : NULL;
    if (caption->overlay) {
        sc_pixels_fill(caption->overlay->pixels, sc_raster_pixels(raster), (sc_pixel){0});
        place(caption, paragraph);
    }
    sc_paragraph_destroy(paragraph);
    return caption->overlay != NULL;
}

bool sc_caption_write(sc_caption *caption, const sc_run *run, time_t now, sc_error *error)
{
    const sc_run *before = sc_edit_buffer_whole(caption->buffer);
    if ((!before || before->finished) && now != caption->now) {
        caption->now = now;
        if (caption->utc != UTC_OFF)
            discard_overlay(caption);
    }
    return sc_edit_buffer_write(caption->buffer, run, error) &&
           prepare_overlay(caption, run->raster, error);
}

bool sc_caption_pending(const sc_caption *caption)
{
    return sc_edit_buffer_pending(caption->buffer);
}

bool sc_caption_read(sc_caption *caption, sc_run *run)
{
    sc_edit work;
    if (!sc_edit_buffer_take(caption->buffer, &work))
        return false;
    *run = work.run;
    if (!prepare_overlay(caption, run->raster, NULL))
        return true; // short of memory, the picture goes on without its caption
    sc_pixel *pixels = sc_picture_row(work.target, run->first_row);
    run->pixels = memcpy(pixels, run->pixels, sc_run_pixels(run) * sizeof(sc_pixel));
    const int end = sc_min(caption->bottom, run->first_row + run->rows);
    for (int row = sc_max(caption->top, run->first_row); row < end; row++)
        sc_pixels_over(sc_picture_row(caption->overlay, row), run->raster.width,
                       sc_picture_row(work.target, row));
    return true;
}
