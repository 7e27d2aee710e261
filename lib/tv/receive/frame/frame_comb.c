// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/frame/frame_comb.h"

#include "dsp/oscillator.h"
#include "dsp/row_resampler.h"
#include "tv/receive/frame/sieve.h"
#include "tv/receive/frame/tile_weights.h"

#include <stdlib.h>
#include <string.h>

enum {
    HOP = SC_TILE / 2,
    COLUMNS = SC_BASEBAND_WIDTH / HOP - 1,
    STRIDE = SC_BASEBAND_STRIDE,
    MARGIN = 16, // for the interpolator to read
};

#define INTERPOLATOR_REACH 5.0
#define WELL_AVERAGED 0.4f // the latest frame's weight is less when three or more match

// The noise at one frequency of a tile, over the video's power: the window's area, times the
// baseband's share of the pixel rate, times four from mixing.
#define TILE_NOISE (SC_TILE_AREA / 4.0f / SC_BASEBAND_STEP * 4)

// The chroma as sent is U + j V. PAL's U and V are sifted apart, and each leaves an imaginary part.
enum { U, U_SKEW, V, V_SKEW, SUMS };

struct sc_frame_comb {
    sc_sampled_line lines[SC_TV_MOST_ROWS];
    sc_baseband_maker *maker;
    sc_row_resampler *interpolator;
    sc_baseband_frame *memory, *frames[SC_COMB_FRAMES];
    sc_frame_history history;
    sc_tv_sieve sieves[2];
    sc_tile_motion motions[SC_BASEBAND_ROWS / HOP][COLUMNS];
    float sums[SUMS][MARGIN + SC_TILE * STRIDE]; // one row of tiles, overlapped and added
    sc_tv_tile tiles[SC_TILES_AT_ONCE];
};

sc_frame_comb *sc_frame_comb_create(sc_error *error)
{
    sc_frame_comb *comb = sc_allocate(1, sizeof *comb, error);
    if (!comb || !(comb->maker = sc_baseband_maker_create(error)) ||
        !(comb->memory = sc_allocate(SC_COMB_FRAMES, sizeof *comb->memory, error)) ||
        !(comb->interpolator =
              sc_row_resampler_create(1.0 / SC_BASEBAND_STEP, 0.5, INTERPOLATOR_REACH, error))) {
        sc_frame_comb_destroy(comb);
        return NULL;
    }
    for (int age = 0; age < SC_COMB_FRAMES; age++)
        comb->frames[age] = &comb->memory[age];
    sc_sieve_design(&comb->sieves[0], false);
    sc_sieve_design(&comb->sieves[1], true);
    return comb;
}

void sc_frame_comb_destroy(sc_frame_comb *comb)
{
    if (!comb)
        return;
    sc_baseband_maker_destroy(comb->maker);
    sc_row_resampler_destroy(comb->interpolator);
    free(comb->memory);
    free(comb);
}

sc_sampled_line *sc_frame_comb_line(sc_frame_comb *comb, int row)
{
    return &comb->lines[row];
}

void sc_frame_comb_forget(sc_frame_comb *comb)
{
    comb->history.count = 0;
}

static void remember(sc_frame_comb *comb, int rows, float noise)
{
    sc_frame_history *history = &comb->history;
    const bool pal = comb->lines[0].colour == SC_TV_PAL;
    if (pal != history->pal || comb->frames[0]->rows != rows + 2 * SC_BASEBAND_BORDER)
        history->count = 0;
    sc_baseband_frame *oldest = comb->frames[SC_COMB_FRAMES - 1];
    for (int age = SC_COMB_FRAMES - 1; age >= 0; age--)
        history->frames[age] = comb->frames[age] = age > 0 ? comb->frames[age - 1] : oldest;
    sc_baseband_maker_run(comb->maker, comb->lines, rows, oldest);
    history->count += history->count < SC_COMB_FRAMES;
    history->pal = pal;
    history->noise = noise * noise;
}

// A tile's match, and the frames' weights for U and for V.
typedef struct {
    sc_tile_match match;
    float weights[2][SC_COMB_FRAMES];
} recipe;

// The real part is the weighted sum of U, or on PAL's second pass of V. The imaginary part is the
// same sum of the other plane, with PAL's switch on it. Uneven weights leave that plane's own
// chroma in it, where it would pass for luma, so the best estimate of that is taken out.
static void gather(const sc_frame_history *history, const recipe *how, int pass, sc_tv_tile *tile)
{
    const sc_tile_match *match = &how->match;
    const float *weights = how->weights[pass], *others = how->weights[history->pal && !pass];
    const bool estimated = history->pal && !match->still && match->weights[0] < WELL_AVERAGED;
    float left[SC_TILE] = {0};
    for (int age = 0; estimated && age < history->count; age++)
        for (int y = 0; y < SC_TILE; y++)
            left[y] += weights[age] * history->frames[age]->idents[match->places[age].y + y];

    sc_tv_tile_sum real, imaginary;
    size_t count = 0;
    for (int age = 0; age < history->count; age++) {
        if (match->weights[age] == 0)
            continue;
        const sc_baseband_frame *frame = history->frames[age];
        const float *idents = frame->idents + match->places[age].y;
        for (int y = 0; y < SC_TILE; y++) {
            real.weights[count][y] = weights[age];
            imaginary.weights[count][y] = weights[age] * idents[y] - others[age] * left[y];
        }
        real.from[count] = sc_baseband_at(frame, SC_TV_U + pass, match->places[age]);
        imaginary.from[count++] = sc_baseband_at(frame, SC_TV_V - pass, match->places[age]);
    }
    real.count = imaginary.count = count;
    sc_tv_tile_gather(&real, STRIDE, tile->parts[0]);
    sc_tv_tile_gather(&imaginary, STRIDE, tile->parts[1]);
}

static void match_tiles(sc_frame_comb *comb, int row, int first, int count, recipe *recipes,
                        sc_tv_tile_notes *notes)
{
    for (int i = 0, column = first; i < count; i++, column++) {
        // Where this tile went last time, and where the ones beside it and above it have gone.
        const sc_tile_motion hints[] = {comb->motions[row][column],
                                        comb->motions[row][column - (column > 0)],
                                        comb->motions[row - (row > 0)][column]};
        const sc_tile_place place = {column * HOP * SC_BASEBAND_STEP, row * HOP};
        sc_tile_match *match = &recipes[i].match;
        *match = sc_match_tile(&comb->history, place, hints);
        for (int pass = 0; pass <= comb->history.pal; pass++)
            sc_weigh_tile(&comb->history, match, SC_TV_U + pass, recipes[i].weights[pass]);
        comb->motions[row][column] = match->motion;
        notes->pure[i] = match->pure;
        notes->combing[i] = match->combing;
        for (int age = 0; age < SC_COMB_FRAMES; age++)
            notes->noise[i] +=
                TILE_NOISE * comb->history.noise * match->weights[age] * match->weights[age];
    }
}

static void sift_row(sc_frame_comb *comb, int row)
{
    const bool pal = comb->history.pal;
    for (int first = 0; first < COLUMNS; first += SC_TILES_AT_ONCE) {
        const int count = COLUMNS - first < SC_TILES_AT_ONCE ? COLUMNS - first : SC_TILES_AT_ONCE;
        recipe recipes[SC_TILES_AT_ONCE];
        sc_tv_tile_notes notes = {0};
        match_tiles(comb, row, first, count, recipes, &notes);
        for (int pass = 0; pass <= pal; pass++) {
            for (int i = 0; i < count; i++)
                gather(&comb->history, &recipes[i], pass, &comb->tiles[i]);
            memset(comb->tiles + count, 0, (size_t)(SC_TILES_AT_ONCE - count) * sizeof(sc_tv_tile));
            sc_tv_sift_tiles(&comb->sieves[pal], &notes, comb->tiles, comb->tiles);
            const int to[] = {pass ? V : U, pass ? V_SKEW : pal ? U_SKEW : V};
            for (int i = 0; i < count; i++)
                for (int part = 0; part < 2; part++)
                    sc_tv_tile_add(comb->tiles[i].parts[part],
                                   comb->sums[to[part]] + MARGIN + (first + i) * HOP, STRIDE);
        }
    }
}

static void draw_row(sc_frame_comb *comb, int y, int row, sc_screen *screen)
{
    const sc_sampled_line *line = &comb->lines[row];
    float *sums[SUMS];
    for (int i = 0; i < SUMS; i++)
        sums[i] = comb->sums[i] + MARGIN + y * STRIDE;
    sc_yuv_row yuv;
    sc_row_resampler_run_pair(comb->interpolator, SC_BASEBAND_BORDER,
                              (const float *[]){sums[U], sums[V]},
                              (float *[]){yuv.planes[SC_TV_U], yuv.planes[SC_TV_V]}, SC_TV_WIDTH);

    // The skews' rows are reused for the chroma as it was sent.
    const float ident = (float)line->ident;
    for (int x = 0; x < SC_BASEBAND_WIDTH; x++) {
        const float along_sine = sums[U][x] + ident * sums[V_SKEW][x];
        sums[V_SKEW][x] = line->strength * (ident * sums[V][x] + sums[U_SKEW][x]);
        sums[U_SKEW][x] = line->strength * along_sine;
    }
    float u[SC_TV_WIDTH], v[SC_TV_WIDTH], sine[SC_TV_WIDTH], cosine[SC_TV_WIDTH];
    sc_row_resampler_run_pair(comb->interpolator, SC_BASEBAND_BORDER,
                              (const float *[]){sums[U_SKEW], sums[V_SKEW]}, (float *[]){u, v},
                              SC_TV_WIDTH);
    sc_oscillate(line->turns + SC_TV_LEAD * line->turns_per_pixel, line->turns_per_pixel, cosine,
                 sine, SC_TV_WIDTH);
    sc_tv_take_chroma(line->video + SC_TV_LEAD, u, v, sine, cosine, yuv.planes[SC_TV_LUMA],
                      SC_TV_WIDTH);
    sc_screen_draw(screen, row, &yuv);
}

void sc_frame_comb_draw(sc_frame_comb *comb, int rows, float noise, sc_screen *screen)
{
    remember(comb, rows, noise);
    memset(comb->sums, 0, sizeof comb->sums);
    for (int row = 0; row <= rows / HOP; row++) {
        sift_row(comb, row);
        for (int y = 0; row > 0 && y < HOP; y++)
            draw_row(comb, y, (row - 1) * HOP + y, screen);
        for (int i = 0; i < SUMS; i++) {
            float *upper = comb->sums[i] + MARGIN, *lower = upper + HOP * STRIDE;
            memcpy(upper, lower, HOP * STRIDE * sizeof *upper);
            memset(lower, 0, HOP * STRIDE * sizeof *lower);
        }
    }
}
