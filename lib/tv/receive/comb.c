// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/comb.h"

#include <string.h>

// The difference between lines, as a part of the range from black to white, at which the comb
// is half given up for the notch.
#define UNLIKE 0.12f

typedef const sc_demodulated_line *line_pointer;

static void blend(const line_pointer pair[2], int plane, float part, sc_yuv_row *row)
{
    sc_tv_blend(pair[0]->planes[plane], pair[1]->planes[plane], part, row->planes[plane],
                SC_TV_WIDTH);
}

// Finds the lines `distance` away that have the same colour system. One may stand for both.
static bool neighbours(const line_pointer lines[SC_COMB_LINES], int distance, line_pointer pair[2])
{
    for (int side = 0; side < 2; side++) {
        line_pointer other = lines[SC_COMB_REACH + (side ? distance : -distance)];
        pair[side] = other && other->colour == lines[SC_COMB_REACH]->colour ? other : NULL;
    }
    if (!pair[0])
        pair[0] = pair[1];
    if (!pair[1])
        pair[1] = pair[0];
    return pair[0] != NULL;
}

// Fine luminance that was taken for colour has the opposite sign one line away in NTSC, and two
// away in PAL. Where those lines are alike, averaging with them gives it back to the luminance.
// Where they are not, that would smear the colour and leave dots, so the notch stands.
static void finish_quadrature(const line_pointer lines[SC_COMB_LINES], float noise, sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    const bool pal = line->colour == SC_TV_PAL;
    line_pointer pair[2] = {line, line};
    if (!neighbours(lines, pal ? 2 : 1, pair))
        pair[0] = pair[1] = line;
    sc_tv_comb(pair[0]->planes[0], line->planes[0], pair[1]->planes[0],
               1 / (UNLIKE * UNLIKE + 16 * noise * noise), row->planes[0], SC_TV_WIDTH,
               SC_TV_WIDTH);

    // PAL's delay line: a phase error turns the hue opposite ways on neighbouring lines.
    if (pal && neighbours(lines, 1, pair)) {
        blend(pair, SC_TV_U, 0.5f, row);
        blend(pair, SC_TV_V, 0.5f, row);
    }
}

// SECAM's delay line: the colour difference that this line lacks is on its neighbours.
static void finish_secam(const line_pointer lines[SC_COMB_LINES], sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    const int sent = line->ident > 0 ? SC_TV_V : SC_TV_U;
    memcpy(row->planes[sent], line->planes[sent], sizeof row->planes[0]);
    line_pointer pair[2];
    if (neighbours(lines, 1, pair) && pair[0]->ident != line->ident &&
        pair[1]->ident != line->ident)
        blend(pair, SC_TV_U + SC_TV_V - sent, 1, row);
}

void sc_comb(const sc_demodulated_line *const lines[SC_COMB_LINES], float noise, sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    if (line->colour == SC_TV_PAL || line->colour == SC_TV_NTSC) {
        finish_quadrature(lines, noise, row);
        return;
    }
    memset(row, 0, sizeof *row);
    memcpy(row->planes[SC_TV_LUMA], line->planes[SC_TV_LUMA], sizeof row->planes[0]);
    if (line->colour == SC_TV_SECAM)
        finish_secam(lines, row);
}
