// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/screen.h"

#include "base/number.h"
#include "picture/ycbcr.h"
#include "tv/receive/noise_reducer.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 576 };

struct sc_screen {
    sc_demodulated_line lines[SC_COMB_LINES]; // line n of the field is at n % SC_COMB_LINES
    int rows[SC_COMB_LINES];
    int added, drawn; // lines of this field
    float noise;
    bool denoise;
    uint32_t snow;
    sc_row_memory memory[MOST_ROWS];
    sc_pixel pixels[MOST_ROWS][SC_TV_WIDTH];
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

SC_VECTORISED static void to_pixels(const sc_yuv_row *row, sc_pixel_word *restrict pixels)
{
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        const float y = 255 * row->y[x];
        const float red = 255 / SC_V_PER_R_MINUS_Y * row->v[x];
        const float blue = 255 / SC_U_PER_B_MINUS_Y * row->u[x];
        const float green = -SC_LUMA_R / SC_LUMA_G * red - SC_LUMA_B / SC_LUMA_G * blue;
        pixels[x] = sc_opaque_word(sc_byte(y + red), sc_byte(y + green), sc_byte(y + blue));
    }
}

static void draw_next(sc_screen *screen)
{
    const sc_demodulated_line *lines[SC_COMB_LINES];
    for (int i = 0; i < SC_COMB_LINES; i++) {
        const int line = screen->drawn + i - SC_COMB_REACH;
        lines[i] = line >= 0 && line < screen->added ? &screen->lines[line % SC_COMB_LINES] : NULL;
    }
    const int row = screen->rows[screen->drawn++ % SC_COMB_LINES];
    sc_yuv_row yuv;
    sc_comb(lines, screen->noise, &yuv);
    sc_reduce_noise(&screen->memory[row], screen->denoise ? screen->noise : 0, &yuv);
    to_pixels(&yuv, (sc_pixel_word *)screen->pixels[row]);
}

sc_demodulated_line *sc_screen_next_line(sc_screen *screen)
{
    return &screen->lines[screen->added % SC_COMB_LINES];
}

void sc_screen_add_line(sc_screen *screen, int row, float noise)
{
    screen->rows[screen->added++ % SC_COMB_LINES] = row;
    screen->noise = noise;
    if (screen->added > SC_COMB_REACH)
        draw_next(screen);
}

void sc_screen_end_field(sc_screen *screen)
{
    while (screen->drawn < screen->added)
        draw_next(screen);
    screen->added = screen->drawn = 0;
}

void sc_screen_draw_snow(sc_screen *screen, int row)
{
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        screen->snow = screen->snow * 1664525u + 1013904223u;
        const uint8_t grey = (uint8_t)(screen->snow >> 24);
        screen->pixels[row][x] = (sc_pixel){grey, grey, grey, 255};
    }
    screen->memory[row].frames = 0;
}

void sc_screen_cut(sc_screen *screen)
{
    sc_screen_end_field(screen);
    for (int row = 0; row < MOST_ROWS; row++)
        screen->memory[row].frames = 0;
}

void sc_screen_set_denoise(sc_screen *screen, bool denoise)
{
    screen->denoise = denoise;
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
