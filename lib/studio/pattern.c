// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/pattern.h"

#include "base/choice.h"
#include "base/number.h"
#include "picture/blend.h"
#include "picture/fitter.h"
#include "picture/text.h"
#include "studio/grid.h"
#include "studio/test_card.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The moving pattern, in cells and seconds.
static const double orbit_radius = 3.5, ball_radius = 1, orbit_s = 4;
static const double bar_width = 0.8, bar_travel = 15, bar_return_s = 8;

static double across(const sc_spot *spot)
{
    return (spot->column + 0.5) / spot->grid->raster.width;
}

static sc_pixel bars_75(const sc_spot *spot)
{
    return sc_colour_bar(across(spot), SC_75_PERCENT);
}

static sc_pixel bars_100(const sc_spot *spot)
{
    return sc_colour_bar(across(spot), 255);
}

/// Eight steps, from white on the left as the colour bars have it.
static sc_pixel grey_scale(const sc_spot *spot)
{
    return sc_grey(1 - floor(8 * across(spot)) / 7);
}

static sc_pixel horizontal_lines(const sc_spot *spot)
{
    return sc_grey(sc_spot_on_horizontal(spot));
}

static sc_pixel vertical_lines(const sc_spot *spot)
{
    return sc_grey(sc_spot_on_vertical(spot));
}

static sc_pixel grille(const sc_spot *spot)
{
    return sc_grey(sc_spot_on_horizontal(spot) || sc_spot_on_vertical(spot));
}

static sc_pixel dots(const sc_spot *spot)
{
    return sc_grey(sc_spot_on_horizontal(spot) && sc_spot_on_vertical(spot));
}

static sc_pixel chequerboard(const sc_spot *spot)
{
    return sc_grey((long)(floor(spot->x / 2) + floor(spot->y / 2)) & 1);
}

/// A lit ball, whose shading shows too few bits, and a fan of spokes, which shows too few samples.
static sc_pixel ball_and_fan(const sc_spot *spot)
{
    const double ball_centre = 0.38, radius = 0.32, hub_x = 0.97, hub_y = 0.9, spoke_length = 0.38;
    const double spokes_per_turn = 40;
    const sc_raster raster = spot->grid->raster;
    const double side = fmin(raster.aspect, 1); // of the largest square, over the picture's height
    const double x = 0.5 + (across(spot) - 0.5) * raster.aspect / side;
    const double y = 0.5 + ((spot->row + 0.5) / raster.height - 0.5) / side;

    const double right = (x - ball_centre) / radius, down = (y - ball_centre) / radius;
    if (hypot(right, down) < 1) {
        const double towards_us = sqrt(fmax(0, 1 - right * right - down * down));
        return sc_grey(fmin(1, fmax(0, 0.75 * towards_us - 0.5 * right - 0.4 * down)));
    }
    if (x < hub_x && y < hub_y && hypot(x - hub_x, y - hub_y) < spoke_length) {
        const double wave = sin(spokes_per_turn * atan2(y - hub_y, x - hub_x));
        return sc_grey(fmin(1, fmax(0, 0.5 + 1.5 * wave)));
    }
    return sc_grey(0.15 + 0.5 * across(spot));
}

/// What stays still in the moving pattern: a dim grille, the ball's track, and bars at the foot.
static sc_pixel stage(const sc_spot *spot)
{
    const sc_pixel ground = {16, 32, 72, 255}, line = {64, 92, 148, 255};
    if (spot->y > 5.5)
        return bars_75(spot);
    const double depth = 0.08 - fabs(hypot(spot->x, spot->y) - orbit_radius);
    return sc_pixel_mix(sc_pixel_mix(ground, line, grille(spot).r / 255.0), sc_grey(0.6),
                        sc_spot_cover(spot, depth));
}

static void draw_ball(const sc_grid *grid, double x, double y, sc_picture *picture)
{
    const sc_pixel orange = {255, 144, 24, 255};
    const int left = sc_max(0, (int)sc_grid_column(grid, x - ball_radius) - 1);
    const int top = sc_max(0, (int)sc_grid_row(grid, y - ball_radius) - 1);
    const int right = sc_min(grid->raster.width, (int)sc_grid_column(grid, x + ball_radius) + 2);
    const int bottom = sc_min(grid->raster.height, (int)sc_grid_row(grid, y + ball_radius) + 2);
    for (int row = top; row < bottom; row++)
        for (int column = left; column < right; column++) {
            const sc_spot spot = sc_grid_spot(grid, column, row);
            const double depth = ball_radius - hypot(spot.x - x, spot.y - y);
            sc_pixel *pixel = sc_picture_row(picture, row) + column;
            *pixel = sc_pixel_mix(*pixel, orange, sc_spot_cover(&spot, depth));
        }
}

/// An upright bar that goes to and fro at a steady speed, and a ball that circles clockwise.
static void draw_movers(double time_s, sc_picture *picture)
{
    const sc_grid grid = sc_grid_of(picture->raster);
    const double bar_x = bar_travel * (2 * fabs(remainder(time_s / bar_return_s, 1)) - 0.5);
    sc_picture_fill(picture, (int)lround(sc_grid_column(&grid, bar_x - bar_width / 2)), 0,
                    (int)ceil(bar_width * grid.cell_columns), grid.raster.height, sc_grey(1));
    const double angle = 2 * M_PI * time_s / orbit_s;
    draw_ball(&grid, orbit_radius * sin(angle), -orbit_radius * cos(angle), picture);
}

typedef struct {
    const char *name;
    sc_shade *shade; ///< NULL for the test card
    bool moves;
} design;

static const design designs[] = {
    {"test-card", NULL, false},
    {"bars", bars_75, false},
    {"bars-100", bars_100, false},
    {"grey-scale", grey_scale, false},
    {"horizontal-lines", horizontal_lines, false},
    {"vertical-lines", vertical_lines, false},
    {"grille", grille, false},
    {"dots", dots, false},
    {"chequerboard", chequerboard, false},
    {"moving", stage, true},
    {"ball-and-fan", ball_and_fan, false},
};

typedef struct {
    const design *design;
    char lines[SC_CARD_LINES][SC_MAX_TEXT_BYTES];
    sc_picture *logo;
} settings;

struct sc_pattern {
    settings settings;
    sc_picture *still;
    sc_fitter *photograph; ///< shown in place of the still, if there is one
    sc_picture *frame;     ///< the still with what moves on it; also where a new still is drawn
};

static bool adopt(sc_pattern *pattern, const settings *wanted, sc_error *error)
{
    const char *const house[] = {"TEST CARD", "gr-sstvconv", "slow scan and television"};
    const char *const own[] = {wanted->lines[0], wanted->lines[1], wanted->lines[2]};
    const char *const *lines = *own[0] || *own[1] || *own[2] ? own : house;
    sc_picture *drawn = pattern->frame;
    if (wanted->design->shade)
        sc_grid_paint(wanted->design->shade, drawn);
    else if (!sc_test_card_draw(lines, wanted->logo, drawn, error))
        return false;
    pattern->frame = pattern->still;
    pattern->still = drawn;
    pattern->settings = *wanted;
    return true;
}

sc_pattern *sc_pattern_create(const char *name, sc_raster raster, sc_error *error)
{
    sc_pattern *pattern = sc_allocate(1, sizeof *pattern, error);
    if (!pattern)
        return NULL;
    pattern->still = sc_picture_create(raster, error);
    pattern->frame = sc_picture_create(raster, error);
    if (pattern->still && pattern->frame && sc_pattern_select(pattern, name, error))
        return pattern;
    sc_pattern_destroy(pattern);
    return NULL;
}

void sc_pattern_destroy(sc_pattern *pattern)
{
    if (!pattern)
        return;
    sc_picture_destroy(pattern->settings.logo);
    sc_picture_destroy(pattern->still);
    sc_fitter_destroy(pattern->photograph);
    sc_picture_destroy(pattern->frame);
    free(pattern);
}

bool sc_pattern_select(sc_pattern *pattern, const char *name, sc_error *error)
{
    const int index = SC_CHOOSE("pattern", name, designs, error);
    if (index < 0)
        return false;
    settings wanted = pattern->settings;
    wanted.design = &designs[index];
    return adopt(pattern, &wanted, error) && sc_pattern_set_photograph(pattern, NULL, error);
}

bool sc_pattern_set_lettering(sc_pattern *pattern, const char *callsign, const char *line1,
                              const char *line2, sc_error *error)
{
    const char *const lines[SC_CARD_LINES] = {callsign, line1, line2};
    const char *const names[SC_CARD_LINES] = {"the callsign", "line 1", "line 2"};
    settings wanted = pattern->settings;
    for (int i = 0; i < SC_CARD_LINES; i++) {
        if (!lines[i])
            continue;
        if (!sc_text_check(names[i], lines[i], error))
            return false;
        snprintf(wanted.lines[i], sizeof wanted.lines[i], "%s", lines[i]);
    }
    return adopt(pattern, &wanted, error);
}

bool sc_pattern_set_logo(sc_pattern *pattern, sc_picture *logo, sc_error *error)
{
    sc_picture *before = pattern->settings.logo;
    settings wanted = pattern->settings;
    wanted.logo = logo;
    const bool adopted = adopt(pattern, &wanted, error);
    sc_picture_destroy(adopted ? before : logo);
    return adopted;
}

bool sc_pattern_set_photograph(sc_pattern *pattern, sc_picture *photograph, sc_error *error)
{
    sc_fitter *fitted = NULL;
    bool done = true;
    if (photograph) {
        for (size_t i = 0; i < sc_raster_pixels(photograph->raster); i++)
            photograph->pixels[i].a = 255; // over black
        const sc_run whole = sc_run_of_picture(photograph, 0, 0);
        fitted = sc_fitter_create(pattern->still->raster, SC_FIT_CROP, error);
        done = fitted && sc_fitter_write(fitted, &whole, error);
    }
    sc_picture_destroy(photograph);
    sc_fitter_destroy(done ? pattern->photograph : fitted);
    if (done)
        pattern->photograph = fitted;
    return done;
}

bool sc_pattern_moves(const sc_pattern *pattern)
{
    return pattern->settings.design->moves;
}

const sc_picture *sc_pattern_draw(sc_pattern *pattern, double time_s)
{
    const sc_picture *still =
        pattern->photograph ? sc_fitter_picture(pattern->photograph) : pattern->still;
    if (!sc_pattern_moves(pattern))
        return still;
    memcpy(pattern->frame->pixels, still->pixels,
           sc_raster_pixels(still->raster) * sizeof(sc_pixel));
    draw_movers(time_s, pattern->frame);
    return pattern->frame;
}
