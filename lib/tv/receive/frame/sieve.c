// SPDX-License-Identifier: GPL-3.0-or-later
// The figures suit photographs. Halving or doubling one costs about 0.1 dB.
#include "tv/receive/frame/sieve.h"

#include <math.h>

#define SAMPLE_MHZ 4.57 // of either family's baseband, nearly

// Chroma's power falls with the cube of the distance from the subcarrier. It is EVEN_RATIO
// times the luma's at so many megahertz, or cycles a row.
#define EVEN_MHZ 1.0
#define EVEN_PER_ROW 0.15
#define EVEN_RATIO 1.5
#define PEAK_WIDTH 0.15 // of those

// Chroma may differ between the fields where luma does not.
#define UNSEEN_COMBING 0.003

#define WIDEST_MHZ 2.2
#define SKEW_BINS 1.6 // a phase error shows in large areas of colour

static double likely(double mhz, double per_row)
{
    const double away = hypot(hypot(mhz / EVEN_MHZ, per_row / EVEN_PER_ROW), PEAK_WIDTH);
    return EVEN_RATIO / (away * away * away);
}

static double low_pass(double ratio, int order)
{
    return 1 / (1 + pow(ratio, 2 * order));
}

void sc_sieve_design(sc_tv_sieve *sieve, bool pal)
{
    sieve->pal = pal;
    for (int i = 0; i < SC_TILE; i++)
        sieve->window[i] = (float)sin(M_PI * (i + 0.5) / SC_TILE);
    for (int y = 0; y < SC_TILE; y++)
        for (int x = 0; x < SC_TILE; x++) {
            const double down = fabs(remainder(y, SC_TILE)), across = fabs(remainder(x, SC_TILE));
            const double mhz = SAMPLE_MHZ * across / SC_TILE, per_row = down / SC_TILE;
            // NTSC's luma lies a quarter of a cycle a row away, and past that B has the chroma.
            const double line_comb = pal ? 1 : pow(cos(2 * M_PI * per_row), 2);
            const double near = likely(mhz, per_row), folded = likely(mhz, 0.5 - per_row);
            const int bin = y * SC_TILE + x;
            sieve->likely[bin] = (float)(line_comb * (near + UNSEEN_COMBING * folded));
            sieve->combed[bin] = (float)(line_comb * (near + folded));
            sieve->band[bin] =
                (float)(low_pass(per_row / (pal ? 0.5 : 0.25), 4) * low_pass(mhz / WIDEST_MHZ, 2));
            sieve->skew[bin] = (float)low_pass(hypot(down, across) / SKEW_BINS, 4);
        }
}
