// SPDX-License-Identifier: GPL-3.0-or-later
// Each lane is a tile. At each frequency there are two sightings, A + B and A - B, that have the
// same chroma and unrelated luma. In PAL they are the two sidebands. In NTSC they are the two
// images of the luma that interlace makes. So A is chroma and luma, and B is as much luma alone.
#include "kernels/support/vector.h"
#include "kernels/tv_tiles.h"

#define NEIGHBOUR 0.35f // the weight of the next frequency in an estimate of power
#define LOPSIDED 0.9f   // the most by which the luma is believed to favour one sighting
#define CAUTION 0.2f    // of B's power, added to the luma's: the estimates are from few samples
#define FLOOR 1e-7f

typedef struct {
    sc_floats re, im;
} point;

SC_INLINE void transpose(sc_floats rows[SC_WIDTH])
{
    SC_UNROLLED
    for (int round = 1; round < SC_WIDTH; round *= 2) {
        sc_floats was[SC_WIDTH];
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++)
            was[i] = rows[i];
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH / 2; i++) {
            const sc_floats a = was[i], b = was[i + SC_WIDTH / 2];
            rows[2 * i] = SC_PICK(a, b, SC_BY_WIDTH((0, 4, 1, 5), (0, 8, 1, 9, 2, 10, 3, 11)));
            rows[2 * i + 1] =
                SC_PICK(a, b, SC_BY_WIDTH((2, 6, 3, 7), (4, 12, 5, 13, 6, 14, 7, 15)));
        }
    }
}

SC_INLINE void butterfly(point p[4])
{
    const point sum = {p[0].re + p[2].re, p[0].im + p[2].im};
    const point difference = {p[0].re - p[2].re, p[0].im - p[2].im};
    const point odd_sum = {p[1].re + p[3].re, p[1].im + p[3].im};
    const point turned = {p[1].im - p[3].im, p[3].re - p[1].re};
    p[0] = (point){sum.re + odd_sum.re, sum.im + odd_sum.im};
    p[1] = (point){difference.re + turned.re, difference.im + turned.im};
    p[2] = (point){sum.re - odd_sum.re, sum.im - odd_sum.im};
    p[3] = (point){difference.re - turned.re, difference.im - turned.im};
}

// The DFT of 16 points that lie `step` apart, in radix 4.
SC_INLINE void transform_line(point *points, const int step)
{
    static const float cosines[] = {1,  0.92387953f,  0.70710678f,  0.38268343f,
                                    0,  -0.38268343f, -0.70710678f, -0.92387953f,
                                    -1, -0.92387953f};
    point middle[4][4];
    SC_UNROLLED
    for (int n = 0; n < 4; n++) {
        point p[4] = {points[n * step], points[(n + 4) * step], points[(n + 8) * step],
                      points[(n + 12) * step]};
        butterfly(p);
        SC_UNROLLED
        for (int k = 0; k < 4; k++) {
            const float cosine = cosines[n * k], sine = cosines[n * k > 4 ? n * k - 4 : 4 - n * k];
            middle[k][n] = n * k == 0 ? p[k]
                                      : (point){p[k].re * cosine + p[k].im * sine,
                                                p[k].im * cosine - p[k].re * sine};
        }
    }
    SC_UNROLLED
    for (int k = 0; k < 4; k++) {
        butterfly(middle[k]);
        SC_UNROLLED
        for (int n = 0; n < 4; n++)
            points[(k + 4 * n) * step] = middle[k][n];
    }
}

static void transform(point *points)
{
    for (int y = 0; y < SC_TILE; y++)
        transform_line(points + y * SC_TILE, 1);
    for (int x = 0; x < SC_TILE; x++)
        transform_line(points + x, SC_TILE);
}

SC_INLINE int mirrored(int bin)
{
    return (SC_TILE_AREA - bin / SC_TILE * SC_TILE) % SC_TILE_AREA + (SC_TILE_AREA - bin) % SC_TILE;
}

SC_INLINE void sight(const point *spectrum, int bin, const bool pal, point *a, point *b)
{
    const point here = spectrum[bin];
    const point other = spectrum[pal ? mirrored(bin) : bin ^ SC_TILE_AREA / 2];
    *a = pal ? (point){0.5f * (here.re + other.re), 0.5f * (here.im - other.im)} : here;
    *b = pal ? (point){here.re - a->re, here.im - a->im} : (point){-other.im, other.re};
}

SC_INLINE void smooth_line(sc_floats *powers, const int step)
{
    const sc_floats first = powers[0];
    sc_floats before = powers[(SC_TILE - 1) * step];
    SC_UNROLLED
    for (int i = 0; i < SC_TILE; i++) {
        const sc_floats here = powers[i * step];
        powers[i * step] +=
            NEIGHBOUR * (before + (i + 1 < SC_TILE ? powers[(i + 1) * step] : first));
        before = here;
    }
}

static void smooth(sc_floats *powers)
{
    for (int y = 0; y < SC_TILE; y++)
        smooth_line(powers + y * SC_TILE, 1);
    for (int x = 0; x < SC_TILE; x++)
        smooth_line(powers + x, SC_TILE);
}

// Writes the result at the mirrored frequencies, so that a forward transform brings it back.
SC_INLINE void filter(const sc_tv_sieve *sieve, const sc_tv_tile_notes *notes, int first,
                      const bool pal, const point *spectrum, point *out)
{
    sc_floats of_a[SC_TILE_AREA], of_b[SC_TILE_AREA], lean[SC_TILE_AREA];
    point a, b;
    for (int bin = 0; bin < SC_TILE_AREA; bin++) {
        sight(spectrum, bin, pal, &a, &b);
        of_a[bin] = a.re * a.re + a.im * a.im;
        of_b[bin] = b.re * b.re + b.im * b.im;
        lean[bin] = a.re * b.re + a.im * b.im;
    }
    smooth(of_a);
    smooth(of_b);
    smooth(lean);

    const sc_floats pure = sc_load(notes->pure + first), combing = sc_load(notes->combing + first);
    const sc_floats noise =
        sc_load(notes->noise + first) * ((1 + 2 * NEIGHBOUR) * (1 + 2 * NEIGHBOUR));
    // Where NTSC's fields differ, B has chroma in it too.
    const sc_floats belief = pal ? sc_splat(1) : 1 - combing;
    for (int bin = 0; bin < SC_TILE_AREA; bin++) {
        sight(spectrum, bin, pal, &a, &b);
        const sc_floats excess = belief * sc_greater(of_a[bin] - of_b[bin], sc_splat(0));
        const sc_floats luma = of_a[bin] - excess + (1 + CAUTION) * of_b[bin] + FLOOR;
        const sc_floats tilt =
            belief * sc_lesser(sc_greater(2 * lean[bin], -LOPSIDED * luma), LOPSIDED * luma);
        const sc_floats likely =
            sieve->likely[bin] + combing * (sieve->combed[bin] - sieve->likely[bin]);
        const sc_floats chroma = 2 * (sieve->band[bin] * excess + likely * (luma - sc_abs(tilt)));
        const sc_floats share = (1 - pure) * chroma / ((chroma + luma) * luma - tilt * tilt);
        const sc_floats clear = pure * of_a[bin] / (of_a[bin] + noise + FLOOR);
        const sc_floats from_a = share * luma + clear;
        const sc_floats from_b = pal ? sieve->skew[bin] * from_a : sc_splat(0);
        // PAL's B, once the part that foretells A's luma is used, may still be chroma.
        out[mirrored(bin)] = (point){from_a * a.re + (from_b - share * tilt) * b.re,
                                     from_a * a.im + (from_b - share * tilt) * b.im};
    }
}

static void sift(const sc_tv_sieve *sieve, const sc_tv_tile_notes *notes, int first,
                 const sc_tv_tile *in, sc_tv_tile *tiles)
{
    point spectrum[SC_TILE_AREA], out[SC_TILE_AREA];
    sc_floats re[SC_WIDTH], im[SC_WIDTH];
    for (int at = 0; at < SC_TILE_AREA; at += SC_WIDTH) {
        const sc_floats window =
            sc_load(sieve->window + at % SC_TILE) * sieve->window[at / SC_TILE];
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++) {
            re[i] = window * sc_load(in[i].parts[0] + at);
            im[i] = window * sc_load(in[i].parts[1] + at);
        }
        transpose(re);
        transpose(im);
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++)
            spectrum[at + i] = (point){re[i], im[i]};
    }
    transform(spectrum);
    if (sieve->pal)
        filter(sieve, notes, first, true, spectrum, out);
    else
        filter(sieve, notes, first, false, spectrum, out);
    transform(out);
    for (int at = 0; at < SC_TILE_AREA; at += SC_WIDTH) {
        const sc_floats window =
            sc_load(sieve->window + at % SC_TILE) * (sieve->window[at / SC_TILE] / SC_TILE_AREA);
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++) {
            re[i] = out[at + i].re;
            im[i] = out[at + i].im;
        }
        transpose(re);
        transpose(im);
        SC_UNROLLED
        for (int i = 0; i < SC_WIDTH; i++) {
            sc_store(tiles[i].parts[0] + at, window * re[i]);
            sc_store(tiles[i].parts[1] + at, window * im[i]);
        }
    }
}

SC_DEFINE_KERNEL(void, sc_tv_sift_tiles, const sc_tv_sieve *sieve, const sc_tv_tile_notes *notes,
                 const sc_tv_tile *in, sc_tv_tile *out)
{
    for (int first = 0; first < SC_TILES_AT_ONCE; first += SC_WIDTH)
        sift(sieve, notes, first, in + first, out + first);
}
