// SPDX-License-Identifier: GPL-3.0-or-later
#include "teletext/renderer.h"

#include "base/choice.h"
#include "picture/blend.h"
#include "picture/scaler.h"
#include "teletext/font.h"
#include "teletext/row.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PAGE_WIDTH = SC_TELETEXT_COLUMNS * SC_TELETEXT_CELL_WIDTH,
    PAGE_HEIGHT = SC_TELETEXT_ROWS * SC_TELETEXT_CELL_HEIGHT,
};

/// 64 fields, lit for three quarters of them.
static const double flash_period_s = 1.28, flash_lit = 0.75;

/// What shows outside boxes.
static const struct {
    const char *name;
    bool ink, paper;
} displays[] = {{"page", true, true}, {"mix", true, false}, {"boxes", false, false}};

/// All that the picture depends on, besides the pages themselves.
typedef struct {
    int page, display;
    bool reveal, flash_lit;
} view;

struct sc_teletext {
    sc_teletext_carousel carousel;
    double first_page_s; ///< when the carousel began; NaN until it has been drawn
    view wanted, drawn;
    sc_picture *dots, *scaled, *picture;
    sc_scaler *scaler;
};

/// The most of a television picture that a page takes, since a tube would hide the rest; and the
/// least that is worth giving it for the sake of lines that are all alike.
static const double safe_width = 0.9, safe_height = 0.95, least_height = 0.85;

/// A whole number of pixels to a cell keeps every letter alike. A small picture can spare no
/// border.
static int page_width(int width)
{
    const int cell_columns = (int)(safe_width * width / SC_TELETEXT_COLUMNS);
    return cell_columns >= SC_TELETEXT_CELL_WIDTH ? cell_columns * SC_TELETEXT_COLUMNS : width;
}

/// A whole number of rows to each line of dots if possible, or else to each cell.
static int page_height(int height)
{
    const int lines = PAGE_HEIGHT / 2, even_height = height / lines * lines;
    if (even_height >= least_height * height)
        return even_height;
    const int cell_rows = (int)(safe_height * height / SC_TELETEXT_ROWS);
    return height > lines ? cell_rows * SC_TELETEXT_ROWS : height;
}

sc_teletext *sc_teletext_create(sc_raster raster, sc_error *error)
{
    sc_teletext *teletext =
        sc_raster_check(raster, error) ? sc_allocate(1, sizeof *teletext, error) : NULL;
    if (!teletext)
        return NULL;
    teletext->carousel.count = 1;
    teletext->carousel.cycle_s = SC_TELETEXT_USUAL_CYCLE_S;
    memset(&teletext->carousel.pages[0], ' ', sizeof(sc_teletext_page));
    teletext->first_page_s = NAN;

    const sc_raster dots = {PAGE_WIDTH, PAGE_HEIGHT, raster.aspect};
    const sc_raster scaled = {page_width(raster.width), page_height(raster.height), raster.aspect};
    teletext->dots = sc_picture_create(dots, error);
    teletext->scaled = sc_picture_create(scaled, error);
    teletext->picture = sc_picture_create(raster, error);
    teletext->scaler = sc_scaler_create(dots, scaled, SC_FIT_STRETCH, true, error);
    if (teletext->dots && teletext->scaled && teletext->picture && teletext->scaler)
        return teletext;
    sc_teletext_destroy(teletext);
    return NULL;
}

void sc_teletext_destroy(sc_teletext *teletext)
{
    if (!teletext)
        return;
    sc_picture_destroy(teletext->dots);
    sc_picture_destroy(teletext->scaled);
    sc_picture_destroy(teletext->picture);
    sc_scaler_destroy(teletext->scaler);
    free(teletext);
}

bool sc_teletext_set_pages(sc_teletext *teletext, const sc_teletext_carousel *carousel,
                           sc_error *error)
{
    if (!sc_check_range("the number of pages", carousel->count, 1, SC_TELETEXT_MAX_PAGES, "",
                        error) ||
        !sc_check_range("a page's turn", carousel->cycle_s, 0.1, 1e6, "s", error))
        return false;
    teletext->carousel = *carousel;
    teletext->first_page_s = NAN;
    return true;
}

bool sc_teletext_set_display(sc_teletext *teletext, const char *display, sc_error *error)
{
    const int index = SC_CHOOSE("display", display, displays, error);
    if (index >= 0)
        teletext->wanted.display = index;
    return index >= 0;
}

void sc_teletext_set_reveal(sc_teletext *teletext, bool reveal)
{
    teletext->wanted.reveal = reveal;
}

static sc_pixel colour(int bits, bool shown)
{
    if (!shown)
        return (sc_pixel){0};
    return (sc_pixel){bits & 1 ? 255 : 0, bits & 2 ? 255 : 0, bits & 4 ? 255 : 0, 255};
}

/// `lower` is for the row below one with double height, which shows the lower halves.
static void draw_cell(const sc_teletext_cell *cell, const view *seen, bool lower, sc_pixel *corner)
{
    const sc_pixel ink = colour(cell->ink, cell->boxed || displays[seen->display].ink);
    const sc_pixel paper = colour(cell->paper, cell->boxed || displays[seen->display].paper);
    const bool hidden = (cell->concealed && !seen->reveal) ||
                        (cell->flashing && !seen->flash_lit) || (lower && !cell->tall);
    for (int y = 0; y < SC_TELETEXT_CELL_HEIGHT; y++) {
        const int line = cell->tall ? (y + lower * SC_TELETEXT_CELL_HEIGHT) / 2 : y;
        for (int x = 0; x < SC_TELETEXT_CELL_WIDTH; x++) {
            const bool lit =
                !hidden &&
                (cell->mosaic ? sc_teletext_mosaic_dot(cell->code, cell->separated, x, line)
                              : sc_teletext_letter_dot(cell->code, x, line));
            corner[y * PAGE_WIDTH + x] = lit ? ink : paper;
        }
    }
}

static void draw_page(const sc_teletext_page *page, const view *seen, sc_picture *dots)
{
    sc_teletext_cell cells[SC_TELETEXT_COLUMNS];
    bool lower = false;
    for (int row = 0; row < SC_TELETEXT_ROWS; row++) {
        if (!lower)
            sc_teletext_row_decode(page->rows[row], cells);
        sc_pixel *corner = sc_picture_row(dots, row * SC_TELETEXT_CELL_HEIGHT);
        for (int column = 0; column < SC_TELETEXT_COLUMNS; column++)
            draw_cell(&cells[column], seen, lower, corner + column * SC_TELETEXT_CELL_WIDTH);
        lower = !lower && memchr(page->rows[row], SC_TELETEXT_DOUBLE_HEIGHT, SC_TELETEXT_COLUMNS);
    }
}

static void redraw(sc_teletext *teletext)
{
    const view *seen = &teletext->wanted;
    const sc_raster whole = teletext->picture->raster, page = teletext->scaled->raster;
    draw_page(&teletext->carousel.pages[seen->page], seen, teletext->dots);
    sc_scaler_draw(teletext->scaler, teletext->dots->pixels, 0, PAGE_HEIGHT,
                   teletext->scaled->pixels);
    sc_pixels_fill(teletext->picture->pixels, sc_raster_pixels(whole),
                   colour(0, displays[seen->display].paper));
    sc_picture_over(teletext->scaled, (whole.width - page.width) / 2,
                    (whole.height - page.height) / 2, teletext->picture);
    teletext->drawn = *seen;
}

static bool same_view(const view *a, const view *b)
{
    return a->page == b->page && a->display == b->display && a->reveal == b->reveal &&
           a->flash_lit == b->flash_lit;
}

const sc_picture *sc_teletext_draw(sc_teletext *teletext, double time_s)
{
    const double slack_s = 1e-6; // a frame at the very moment of a change shows the change
    const bool fresh = isnan(teletext->first_page_s);
    if (fresh)
        teletext->first_page_s = time_s;
    const double turns =
        fabs(time_s + slack_s - teletext->first_page_s) / teletext->carousel.cycle_s;
    teletext->wanted.page = (int)fmod(turns, teletext->carousel.count);
    teletext->wanted.flash_lit =
        fmod(time_s + slack_s, flash_period_s) < flash_lit * flash_period_s;
    if (fresh || !same_view(&teletext->wanted, &teletext->drawn))
        redraw(teletext);
    return teletext->picture;
}
