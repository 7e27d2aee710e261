// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/repeats.h"

#include "base/number.h"

#include <math.h>

enum { TILE = 8 };

typedef struct {
    const sc_level_planes *earlier, *earlier_restored, *latest_restored;
    sc_level_planes *latest;
} pair;

/// Whether the tile at (left, top) of a plane is the same in both.
static bool agrees(const pair *p, int channel, int left, int top)
{
    const sc_level_plane *a = &p->earlier->plane[channel], *b = &p->latest->plane[channel];
    const int width = p->latest->width;
    double difference = 0, variance = 0;
    for (int y = top; y < sc_min(top + TILE, a->height); y++)
        for (int i = y * width + left; i < y * width + sc_min(left + TILE, width); i++) {
            difference += pow(p->earlier_restored->plane[channel].levels[i] -
                                  p->latest_restored->plane[channel].levels[i],
                              2);
            variance += a->variance[i] + b->variance[i];
        }
    // What restoration leaves of the noise grows about as the fourth root of it.
    const double left_over = 12 * sqrt(variance * a->filter.noise[0] / (TILE * TILE)) + 25;
    return difference / (TILE * TILE) < left_over;
}

static void add_tile(const pair *p, int channel, int left, int top)
{
    const sc_level_plane *a = &p->earlier->plane[channel], *b = &p->latest->plane[channel];
    const int width = p->latest->width;
    for (int y = top; y < sc_min(top + TILE, a->height); y++)
        for (int i = y * width + left; i < y * width + sc_min(left + TILE, width); i++) {
            const float share = b->variance[i] / (a->variance[i] + b->variance[i]);
            b->levels[i] += share * (a->levels[i] - b->levels[i]);
            b->variance[i] = share * a->variance[i];
        }
}

/// Returns the share of the received tiles that agree.
static double visit_tiles(const pair *p, bool add)
{
    const int top = sc_max(p->earlier->top, p->latest->top);
    const int bottom = sc_min(p->earlier->bottom, p->latest->bottom);
    int tiles = 0, agreeing = 0;
    for (int c = 0; c < p->latest->count; c++)
        for (int y = 0; y < p->latest->plane[c].height; y += TILE)
            for (int x = 0; x < p->latest->width; x += TILE) {
                const int row = y * p->latest->plane[c].rows_each;
                const bool same = agrees(p, c, x, y), shared = row >= top && row < bottom;
                tiles += shared;
                agreeing += shared && same;
                if (same && add)
                    add_tile(p, c, x, y);
            }
    return (double)agreeing / sc_max(tiles, 1);
}

bool sc_repeats_combine(const sc_level_planes *earlier, const sc_level_planes *earlier_restored,
                        const sc_level_planes *latest_restored, sc_level_planes *latest)
{
    const pair p = {earlier, earlier_restored, latest_restored, latest};
    if (earlier->mode != latest->mode || visit_tiles(&p, false) < 0.8)
        return false;
    visit_tiles(&p, true);
    latest->top = sc_min(latest->top, earlier->top);
    latest->bottom = sc_max(latest->bottom, earlier->bottom);
    return true;
}
