// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/test_card.h"

#include "base/choice.h"
#include "base/number.h"
#include "picture/blend.h"
#include "picture/font.h"
#include "picture/scaler.h"
#include "picture/text.h"
#include "studio/grid.h"

#include <math.h>
#include <string.h>

// Lengths are in the cells of grid.h.
static const double disc_radius = 6.15, rim = 0.07, border = 0.25;
enum { BURSTS = 6 };
static const double burst_cells = 2, burst_mhz[BURSTS] = {0.5, 1, 1.5, 2, 2.5, 4};
static const double square_wave_mhz = 0.15;
static const double logo_y = 5.25, logo_width = 3.6, logo_height = 1.2;

static const sc_pixel black = {0, 0, 0, 255}, white = {255, 255, 255, 255};
static const sc_pixel slate = {72, 80, 96, 255}, silver = {208, 212, 220, 255};
static const sc_pixel navy = {12, 28, 84, 255}, amber = {255, 200, 64, 255};

/// How long a pixel lasts on television. The 525-line rasters have the longer visible line.
static double column_us(sc_raster raster)
{
    return (raster.height == 480 || raster.height == 240 ? 52.9 : 52.0) / raster.width;
}

/// A raster too narrow for the highest burst has them all an octave or more lower.
static double burst_scale(sc_raster raster)
{
    const double least_columns_a_cycle = 2.4, top_mhz = burst_mhz[BURSTS - 1];
    double scale = 1;
    while (scale * top_mhz * column_us(raster) * least_columns_a_cycle > 1)
        scale /= 2;
    return scale;
}

static double burst_start(int burst)
{
    return (burst - BURSTS / 2.0) * burst_cells;
}

static double microseconds(const sc_spot *spot, double cells)
{
    return cells * spot->grid->cell_columns * column_us(spot->grid->raster);
}

/// A black rectangle in white shows streaking, and the needle in it shows reflections.
static sc_pixel needle(const sc_spot *spot)
{
    const double half_width = 2.5, middle_y = -4.5, needle_x = -2;
    if (fabs(spot->x) > half_width || fabs(spot->y - middle_y) > 0.5)
        return white;
    return fabs(spot->x - needle_x) < 0.5 && sc_spot_on_vertical(spot) ? white : black;
}

static sc_pixel bars(const sc_spot *spot)
{
    const double width = 11;
    return sc_colour_bar(0.5 + spot->x / width, SC_75_PERCENT);
}

static sc_pixel multiburst(const sc_spot *spot)
{
    const int burst = (int)floor((spot->x - burst_start(0)) / burst_cells);
    if (burst < 0 || burst >= BURSTS)
        return sc_grey(0.5);
    const double mhz = burst_mhz[burst] * burst_scale(spot->grid->raster);
    const double cycles = mhz * microseconds(spot, spot->x - burst_start(burst));
    return sc_grey(0.5 + 0.5 * sin(2 * M_PI * cycles));
}

static sc_pixel square_wave(const sc_spot *spot)
{
    const double period = 1 / (square_wave_mhz * microseconds(spot, 1));
    const double depth = period / 4 - fabs(remainder(spot->x, period));
    return sc_grey(0.75 * sc_spot_cover(spot, depth));
}

static sc_pixel staircase(const sc_spot *spot)
{
    const double steps = 6, tread = 1.2;
    return sc_grey(0.5 - round(spot->x / tread) / steps);
}

/// The bands of the disc, from the top down. One with no shade is plain.
static const struct {
    double bottom;
    sc_shade *shade;
    const sc_pixel *plain;
} bands[] = {
    {-3.5, needle, NULL},        {-1.5, bars, NULL},       {0.5, NULL, &navy},
    {1.5, multiburst, NULL},     {2.5, square_wave, NULL}, {4.5, NULL, &navy},
    {INFINITY, staircase, NULL},
};

static sc_pixel disc(const sc_spot *spot)
{
    size_t band = 0;
    while (spot->y > bands[band].bottom)
        band++;
    return bands[band].shade ? bands[band].shade(spot) : *bands[band].plain;
}

/// `front` inside a white rim, over `back`, at a spot that is `depth` inside the rim's outer edge.
static sc_pixel rimmed(const sc_spot *spot, double depth, sc_pixel front, sc_pixel back)
{
    const sc_pixel inside = sc_pixel_mix(white, front, sc_spot_cover(spot, depth - rim));
    return sc_pixel_mix(back, inside, sc_spot_cover(spot, depth));
}

/// Spokes that close up toward the middle, where they fade before they could alias.
static sc_pixel star(const sc_spot *spot, double x, double y)
{
    const int spokes = 12;
    const double cycle_pixels = 2 * M_PI * hypot(x, y) / spokes * spot->grid->cell_rows;
    const float contrast = sc_clampf((float)(cycle_pixels - 2) / 4, 0, 4);
    return sc_grey(0.5 + 0.5 * contrast * cos(spokes * atan2(y, x)));
}

/// `turn` goes from 0 to 1 round the hues, at the level of the bars.
static sc_pixel hue(double turn)
{
    uint8_t levels[3];
    for (int i = 0; i < 3; i++)
        levels[i] = (uint8_t)lround(SC_75_PERCENT * (0.5 + 0.5 * cos(2 * M_PI * (turn - i / 3.0))));
    return (sc_pixel){levels[0], levels[1], levels[2], 255};
}

/// The grille, inside castellations that show how much of the edge a monitor cuts off.
static sc_pixel ground(const sc_spot *spot)
{
    const sc_spot corner = sc_grid_spot(spot->grid, 0, 0);
    const bool at_side = fabs(spot->x) > -corner.x - border;
    if (at_side || fabs(spot->y) > -corner.y - border)
        return (long)floor(at_side ? spot->y + 0.5 : spot->x) & 1 ? black : white;
    return sc_spot_on_vertical(spot) || sc_spot_on_horizontal(spot) ? silver : slate;
}

/// Outside the disc: a star in each corner, and a ramp of grey or of hue at each side.
static sc_pixel surround(const sc_spot *spot)
{
    const double x = fabs(spot->x), y = fabs(spot->y);
    const double star_x = x - 7, star_y = y - 4.5, star_depth = 1.1 - hypot(star_x, star_y);
    const double ramp_depth = 0.5 - hypot(x - 7.5, fmax(0, y - 2));
    const double down = 0.5 + spot->y / 5;
    if (sc_spot_cover(spot, star_depth) > 0)
        return rimmed(spot, star_depth, star(spot, star_x, star_y), ground(spot));
    if (sc_spot_cover(spot, ramp_depth) > 0)
        return rimmed(spot, ramp_depth, spot->x < 0 ? sc_grey(1 - down) : hue(down), ground(spot));
    return ground(spot);
}

static sc_pixel card(const sc_spot *spot)
{
    return rimmed(spot, disc_radius - hypot(spot->x, spot->y), disc(spot), surround(spot));
}

/// The same, with a plain foot to the disc for a logo.
static sc_pixel card_for_logo(const sc_spot *spot)
{
    const double depth = disc_radius - hypot(spot->x, spot->y);
    return spot->y > bands[SC_COUNT(bands) - 2].bottom ? rimmed(spot, depth, white, surround(spot))
                                                       : card(spot);
}

static bool draw_logo(const sc_picture *logo, sc_picture *picture, sc_error *error)
{
    const sc_grid grid = sc_grid_of(picture->raster);
    const double aspect = logo->raster.aspect, height = fmin(logo_height, logo_width / aspect);
    const sc_raster raster = {sc_max(1, (int)lround(height * aspect * grid.cell_columns)),
                              sc_max(1, (int)lround(height * grid.cell_rows)), aspect};
    sc_picture *scaled = sc_picture_scaled(logo, raster, SC_FIT_STRETCH, error);
    if (!scaled)
        return false;
    sc_picture_over(scaled, (picture->raster.width - raster.width) / 2,
                    (int)lround(sc_grid_row(&grid, logo_y - height / 2)), picture);
    sc_picture_destroy(scaled);
    return true;
}

static bool draw_lettering(const char *const lines[SC_CARD_LINES], sc_picture *picture,
                           sc_error *error)
{
    const struct {
        double y, em, width;
        sc_pixel colour;
    } places[SC_CARD_LINES] = {{-0.5, 1.75, 11, white},
                               {*lines[2] ? 3.05 : 3.4, 0.78, 9.4, amber},
                               {3.92, 0.66, 8.4, white}};
    const sc_grid grid = sc_grid_of(picture->raster);
    sc_font *font = sc_font_create("", error);
    bool drawn = font != NULL;
    for (int i = 0; i < SC_CARD_LINES && drawn; i++) {
        sc_text *text = sc_text_create(font, lines[i], strlen(lines[i]), error);
        drawn = text != NULL;
        if (drawn) {
            const double em = fmin(places[i].em, places[i].width / fmax(1, sc_text_width_em(text)));
            const sc_pen pen = {.centre_x = sc_grid_column(&grid, 0),
                                .centre_y = sc_grid_row(&grid, places[i].y),
                                .em_rows = em * grid.cell_rows,
                                .colour = places[i].colour};
            sc_text_draw(text, &pen, picture);
        }
        sc_text_destroy(text);
    }
    sc_font_destroy(font);
    return drawn;
}

bool sc_test_card_draw(const char *const lines[SC_CARD_LINES], const sc_picture *logo,
                       sc_picture *picture, sc_error *error)
{
    sc_grid_paint(logo ? card_for_logo : card, picture);
    return (!logo || draw_logo(logo, picture, error)) && draw_lettering(lines, picture, error);
}
