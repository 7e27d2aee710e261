// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/screen.h"

#include "base/number.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = SC_TV_MOST_ROWS };
enum { EDGE_PIXELS = 2 }; // at each side, which the rise and fall of the line blanking darken

struct sc_screen {
    sc_picture_noise noise;
    int waiting[MOST_ROWS]; // the rows of this pass that are still to be cored
    int waiting_count;
    uint32_t snow;
    bool drawn[MOST_ROWS], remembered[MOST_ROWS];
    sc_pixel pixels[MOST_ROWS][SC_TV_WIDTH];
    sc_row_memory memory[MOST_ROWS];
};

sc_screen *sc_screen_create(sc_error *error)
{
    sc_screen *screen = sc_allocate(1, sizeof *screen, error);
    for (int row = 0; screen && row < MOST_ROWS; row++)
        sc_screen_draw_snow(screen, row);
    return screen;
}

void sc_screen_destroy(sc_screen *screen)
{
    free(screen);
}

void sc_screen_begin(sc_screen *screen, sc_picture_noise noise)
{
    screen->noise = noise;
    screen->waiting_count = 0;
}

static void show(sc_screen *screen, int row, const sc_yuv_row *yuv)
{
    sc_pixel *pixels = screen->pixels[row];
    sc_tv_to_pixels(yuv->planes[0], SC_TV_WIDTH, pixels, SC_TV_WIDTH);
    for (int x = 0; x < EDGE_PIXELS; x++) {
        pixels[x] = pixels[EDGE_PIXELS];
        pixels[SC_TV_WIDTH - 1 - x] = pixels[SC_TV_WIDTH - 1 - EDGE_PIXELS];
    }
}

void sc_screen_draw(sc_screen *screen, int row, const sc_yuv_row *yuv)
{
    screen->drawn[row] = true;
    if (sc_noise_shows(screen->noise)) {
        if (!screen->remembered[row])
            memset(&screen->memory[row], 0, sizeof screen->memory[row]);
        screen->remembered[row] = true;
        sc_noise_average(&screen->memory[row], screen->noise, yuv);
        screen->waiting[screen->waiting_count++] = row;
    } else {
        screen->remembered[row] = false;
        show(screen, row, yuv);
    }
}

void sc_screen_end(sc_screen *screen)
{
    for (int i = 0; i < screen->waiting_count; i++) {
        const sc_row_memory *rows[5];
        for (int near = 0; near < 5; near++)
            rows[near] = &screen->memory[screen->waiting[sc_clamp(i + near - 2, 0,
                                                                  screen->waiting_count - 1)]];
        sc_yuv_row yuv;
        sc_noise_core(rows, screen->noise, &yuv);
        show(screen, screen->waiting[i], &yuv);
    }
    screen->waiting_count = 0;
}

void sc_screen_draw_snow(sc_screen *screen, int row)
{
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        screen->snow = screen->snow * 1664525u + 1013904223u;
        const uint8_t grey = (uint8_t)(screen->snow >> 24);
        screen->pixels[row][x] = (sc_pixel){grey, grey, grey, 255};
    }
    screen->drawn[row] = screen->remembered[row] = false;
}

void sc_screen_draw_black(sc_screen *screen, int row)
{
    for (int x = 0; x < SC_TV_WIDTH; x++)
        screen->pixels[row][x] = (sc_pixel){0, 0, 0, 255};
    screen->drawn[row] = true;
}

void sc_screen_cut(sc_screen *screen)
{
    for (int row = 0; row < MOST_ROWS; row++)
        screen->drawn[row] = screen->remembered[row] = false;
}

int sc_screen_fill_gaps(sc_screen *screen, const sc_tv_standard *standard)
{
    int gaps = 0;
    for (int row = 0; row < standard->height; row++) {
        if (screen->drawn[row])
            continue;
        gaps++;
        if (screen->drawn[row ^ 1])
            memcpy(screen->pixels[row], screen->pixels[row ^ 1], sizeof screen->pixels[0]);
        else
            sc_screen_draw_black(screen, row);
    }
    return gaps;
}

sc_picture sc_screen_picture(sc_screen *screen, const sc_tv_standard *standard)
{
    if (sc_tv_interlaced(standard) && standard->family->half_lines) {
        // Half a line's time is more than half of its picture, and the blanking's edge rings.
        const int blank = SC_TV_WIDTH * 2 / 3;
        const int last = standard->height - 1;
        memcpy(screen->pixels[0], screen->pixels[1], blank * sizeof(sc_pixel));
        memcpy(screen->pixels[last] + SC_TV_WIDTH - blank,
               screen->pixels[last - 1] + SC_TV_WIDTH - blank, blank * sizeof(sc_pixel));
    }
    return (sc_picture){{SC_TV_WIDTH, standard->height, SC_TV_ASPECT}, screen->pixels[0]};
}
