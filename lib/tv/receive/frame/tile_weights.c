// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/frame/tile_weights.h"

#include <string.h>

enum { EARLIER = SC_COMB_FRAMES - 1 };

// Rows this far apart are subtracted, so that areas of flat colour do not sway the weights.
enum { LAG_ROWS = 2 };

// What holds the weights near the match's own: a part of the power by which the frames differ, and
// the power of a quarter step of eight bits.
#define LOADING 0.04f
#define LEAST_LOADING 1e-6f

// Gaussian elimination. The matrix is positive definite, and its last column the right-hand side.
static void solve(float rows[EARLIER][EARLIER + 1])
{
    for (int pivot = 0; pivot < EARLIER; pivot++) {
        const float scale = 1 / rows[pivot][pivot];
        for (int k = 0; k <= EARLIER; k++)
            rows[pivot][k] *= scale;
        for (int i = 0; i < EARLIER; i++) {
            const float factor = i == pivot ? 0 : rows[i][pivot];
            for (int k = 0; k <= EARLIER; k++)
                rows[i][k] -= factor * rows[pivot][k];
        }
    }
}

void sc_weigh_tile(const sc_frame_history *history, const sc_tile_match *match, int plane,
                   float weights[SC_COMB_FRAMES])
{
    memcpy(weights, match->weights, sizeof match->weights);
    if (match->still || match->weights[0] == 1)
        return;

    float products[SC_COMB_FRAMES][SC_COMB_FRAMES] = {{0}};
    for (int part = plane; part <= (history->pal ? plane : SC_TV_V); part++) {
        const float *tiles[SC_COMB_FRAMES];
        for (int age = 0; age < SC_COMB_FRAMES; age++) {
            const int used = match->weights[age] > 0 ? age : 0;
            tiles[age] = sc_baseband_at(history->frames[used], part, match->places[used]);
        }
        sc_tv_tile_products(tiles, SC_BASEBAND_STRIDE, LAG_ROWS, products[0]);
    }

    // Each earlier frame takes some weight from the latest.
    const float loading =
        LOADING * (products[1][1] + products[2][2] + products[3][3]) + LEAST_LOADING;
    float rows[EARLIER][EARLIER + 1];
    for (int i = 0; i < EARLIER; i++) {
        const float *with = products[i + 1];
        rows[i][EARLIER] = -with[0];
        for (int k = 0; k < EARLIER; k++) {
            rows[i][k] = with[k + 1];
            rows[i][EARLIER] -= with[k + 1] * match->weights[k + 1];
        }
        rows[i][i] += loading * match->weights[0] / (match->weights[i + 1] + 1e-6f);
    }
    solve(rows);
    for (int i = 0; i < EARLIER; i++) {
        weights[i + 1] += rows[i][EARLIER];
        weights[0] -= rows[i][EARLIER];
    }
}
