// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/comb.h"

#include "base/simd.h"

#include <string.h>

// The difference between lines, as a part of the range from black to white, at which the comb
// is half given up for the notch.
#define UNLIKE 0.12f

typedef const sc_demodulated_line *line_pointer;

// Fine luminance that was taken for colour has the opposite sign one line away in NTSC, and two
// away in PAL. Where those lines are alike, averaging with them gives it back to the luminance.
// Where they are not, that would smear the colour and leave dots, so the notch stands.
SC_VECTORISED static void comb(line_pointer above, line_pointer line, line_pointer below,
                               float noise, sc_yuv_row *restrict row)
{
    const float sensitivity = 1 / (UNLIKE * UNLIKE + 16 * noise * noise);
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        const float u_change = above->u[x] - below->u[x];
        const float v_change = above->v[x] - below->v[x];
        const float luma_bend = line->luma[x] - (above->luma[x] + below->luma[x]) / 2;
        const float unlike =
            sensitivity * (4 * (u_change * u_change + v_change * v_change) + luma_bend * luma_bend);
        const float part = 0.5f / (1 + unlike);
        const float false_u = part * (line->u[x] - (above->u[x] + below->u[x]) / 2);
        const float false_v = part * (line->v[x] - (above->v[x] + below->v[x]) / 2);
        row->y[x] = line->luma[x] + false_u * line->u_carrier[x] + false_v * line->v_carrier[x];
        row->u[x] = line->u[x] - false_u;
        row->v[x] = line->v[x] - false_v;
    }
}

// Gives `values` the share `part` of the mean of two other lines' values.
SC_VECTORISED static void blend(const float *above, const float *below, float part,
                                float *restrict values)
{
    for (int x = 0; x < SC_TV_WIDTH; x++)
        values[x] += part * ((above[x] + below[x]) / 2 - values[x]);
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

static void finish_quadrature(const line_pointer lines[SC_COMB_LINES], float noise, sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    const bool pal = line->colour == SC_TV_PAL;
    line_pointer pair[2] = {line, line};
    if (!neighbours(lines, pal ? 2 : 1, pair))
        pair[0] = pair[1] = line;
    comb(pair[0], line, pair[1], noise, row);

    // PAL's delay line: a phase error turns the hue opposite ways on neighbouring lines.
    if (pal && neighbours(lines, 1, pair)) {
        blend(pair[0]->u, pair[1]->u, 0.5f, row->u);
        blend(pair[0]->v, pair[1]->v, 0.5f, row->v);
    }
}

// SECAM's delay line: the colour difference that this line lacks is on its neighbours.
static void finish_secam(const line_pointer lines[SC_COMB_LINES], sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    const bool red = line->ident > 0;
    memcpy(red ? row->v : row->u, red ? line->v : line->u, sizeof row->u);
    line_pointer pair[2];
    if (neighbours(lines, 1, pair) && pair[0]->ident != line->ident &&
        pair[1]->ident != line->ident)
        blend(red ? pair[0]->u : pair[0]->v, red ? pair[1]->u : pair[1]->v, 1,
              red ? row->u : row->v);
}

void sc_comb(const sc_demodulated_line *const lines[SC_COMB_LINES], float noise, sc_yuv_row *row)
{
    line_pointer line = lines[SC_COMB_REACH];
    if (line->colour == SC_TV_PAL || line->colour == SC_TV_NTSC) {
        finish_quadrature(lines, noise, row);
        return;
    }
    memset(row, 0, sizeof *row);
    memcpy(row->y, line->luma, sizeof row->y);
    if (line->colour == SC_TV_SECAM)
        finish_secam(lines, row);
}
