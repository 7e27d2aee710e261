// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/text.h"

#include "base/choice.h"
#include "base/utf8.h"
#include "picture/blend.h"
#include "picture/font.h"

#include FT_OUTLINE_H
#include <math.h>
#include <raqm.h>
#include <stdlib.h>
#include <string.h>

static const int load_flags = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP;
static const double baseline_em = 0.35; ///< below the middle of the line
static const double outline_em = 0.08;
static const double box_advance_em = 0.75;

struct sc_text {
    FT_Library library;
    raqm_t *layout;
    const raqm_glyph_t *glyphs; ///< from left to right
    size_t count;
};

bool sc_text_check(const char *what, const char *utf8, sc_error *error)
{
    const size_t length = sc_utf8_length(utf8);
    return length <= SC_MAX_TEXT ||
           sc_fail(error, "%s has %zu characters; the most is %d", what, length, SC_MAX_TEXT);
}

static size_t decode(const char *utf8, size_t bytes, uint32_t *characters)
{
    const uint32_t in_no_font = 0xFFFF;
    size_t count = 0;
    for (const char *end = utf8 + bytes; utf8 < end;) {
        const uint32_t character = sc_utf8_next(&utf8, end);
        const bool white = character == '\t' || character == '\n' || character == '\r';
        characters[count++] = character == SC_NOT_UTF8 ? in_no_font : white ? ' ' : character;
    }
    return count;
}

/// Accents, joiners and variation selectors are shaped with the letter before them, in its face.
static bool clings(uint32_t character)
{
    return (character >= 0x0300 && character <= 0x036F) || character == 0x200C ||
           character == 0x200D || (character >= 0xFE00 && character <= 0xFE0F);
}

static bool shape(sc_text *text, sc_font *font, const uint32_t *characters, size_t count)
{
    text->layout = raqm_create();
    if (!text->layout || !raqm_set_text(text->layout, characters, count))
        return false;
    FT_Face face = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!face || !clings(characters[i]))
            face = sc_font_face_for(font, characters[i]);
        if (!raqm_set_freetype_face_range(text->layout, face, i, 1))
            return false;
    }
    if (!raqm_set_freetype_load_flags(text->layout, load_flags) || !raqm_layout(text->layout))
        return false;
    text->glyphs = raqm_get_glyphs(text->layout, &text->count);
    return true;
}

sc_text *sc_text_create(sc_font *font, const char *utf8, size_t bytes, sc_error *error)
{
    sc_text *text = sc_allocate(1, sizeof *text, error);
    uint32_t *characters = sc_allocate(bytes, sizeof *characters, error);
    const bool made =
        text && characters &&
        (bytes == 0 || shape(text, font, characters, decode(utf8, bytes, characters)) ||
         sc_fail(error, "cannot lay out the text"));
    free(characters);
    if (!made) {
        sc_text_destroy(text);
        return NULL;
    }
    text->library = sc_font_library(font);
    return text;
}

void sc_text_destroy(sc_text *text)
{
    if (text)
        raqm_destroy(text->layout);
    free(text);
}

static double advance_em(const raqm_glyph_t *glyph)
{
    return glyph->index ? (double)glyph->x_advance / SC_FONT_EM : box_advance_em;
}

double sc_text_width_em(const sc_text *text)
{
    double width = 0;
    for (size_t i = 0; i < text->count; i++)
        width += advance_em(&text->glyphs[i]);
    return width;
}

typedef struct {
    FT_Library library;
    sc_picture *picture;
    sc_pixel colour;
    double em_columns, em_rows;
} brush;

/// FreeType counts rows upward.
static void paint_spans(int y, int count, const FT_Span *spans, void *user)
{
    const brush *with = user;
    sc_pixel *row = sc_picture_row(with->picture, with->picture->raster.height - 1 - y);
    for (const FT_Span *span = spans; span < spans + count; span++)
        for (int x = span->x; x < span->x + span->len; x++)
            row[x] = sc_pixel_mix(row[x], with->colour, span->coverage / 255.0);
}

/// Scales the outline in place, from `em` units to the em, and fills it with its origin at x, y.
static void paint_outline(brush *with, FT_Outline *outline, double em, double x, double y)
{
    const sc_raster raster = with->picture->raster;
    for (FT_Vector *point = outline->points; point < outline->points + outline->n_points; point++) {
        point->x = lround(64 * (x + (double)point->x / em * with->em_columns));
        point->y = lround(64 * (raster.height - y + (double)point->y / em * with->em_rows));
    }
    FT_Raster_Params target = {.flags =
                                   FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
                               .gray_spans = paint_spans,
                               .user = with,
                               .clip_box = {0, 0, raster.width, raster.height}};
    FT_Outline_Render(with->library, outline, &target);
}

/// A font's own sign for a missing character may be blank, so the box is drawn here.
static void paint_box(brush *with, double x, double y)
{
    FT_Vector hundredths[] = {{10, 0},  {10, 73}, {65, 73}, {65, 0},
                              {20, 10}, {55, 10}, {55, 63}, {20, 63}};
    FT_Outline box;
    if (FT_Outline_New(with->library, SC_COUNT(hundredths), 2, &box))
        return;
    memcpy(box.points, hundredths, sizeof hundredths);
    memset(box.tags, FT_CURVE_TAG_ON, SC_COUNT(hundredths));
    box.contours[0] = 3;
    box.contours[1] = 7;
    paint_outline(with, &box, 100, x, y);
    FT_Outline_Done(with->library, &box);
}

static void paint_line(brush *with, const sc_text *text, double x, double y)
{
    for (size_t i = 0; i < text->count; i++) {
        const raqm_glyph_t *glyph = &text->glyphs[i];
        if (!glyph->index || FT_Load_Glyph(glyph->ftface, glyph->index, load_flags))
            paint_box(with, x, y);
        else
            paint_outline(with, &glyph->ftface->glyph->outline, SC_FONT_EM,
                          x + with->em_columns * glyph->x_offset / SC_FONT_EM,
                          y - with->em_rows * glyph->y_offset / SC_FONT_EM);
        x += with->em_columns * advance_em(glyph);
    }
}

void sc_text_draw(const sc_text *text, const sc_pen *pen, sc_picture *picture)
{
    brush with = {text->library, picture, pen->outline,
                  pen->em_rows * sc_raster_columns_per_row(picture->raster), pen->em_rows};
    const double x = pen->centre_x - with.em_columns * sc_text_width_em(text) / 2;
    const double y = round(pen->centre_y + with.em_rows * baseline_em);

    // The outline is the text itself, moved round a small circle.
    const int steps = pen->outline.a ? 16 : 0;
    for (int step = 0; step < steps; step++) {
        const double angle = 2 * M_PI * step / steps;
        paint_line(&with, text, x + with.em_columns * outline_em * cos(angle),
                   y + with.em_rows * outline_em * sin(angle));
    }
    with.colour = pen->colour;
    paint_line(&with, text, x, y);
}
