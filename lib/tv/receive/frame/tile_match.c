// SPDX-License-Identifier: GPL-3.0-or-later
// Distances are mean squares, of parts of the range from black to white.
#include "tv/receive/frame/tile_match.h"

#include "base/choice.h"
#include "base/complex_number.h"
#include "base/number.h"

#include <complex.h>
#include <math.h>

enum { STRIDE = SC_BASEBAND_STRIDE, MOST_STEPS = 12 };

#define UNSEEN 4e-6f // half a step of eight bits

// The parts of the video's noise power that differences between frames have.
#define LUMA_NOISE 0.5f
#define CHROMA_NOISE 2.7f // in U and V together

// How much the luma may differ, as a part of how much it does from one sample or row to the next.
#define MISFIT 0.15f
// Luma that is taken for colour mostly averages out down a column, and a change of colour does not.
#define COLUMN_LEAK 0.5f
#define AREA_LEAK 0.05f // less still is left over an area
// Many slight matches with another scene would add up to a trace of it.
#define LEAST_BELIEF 0.2f
// What may be left of the luma in the colour band, when that of a still picture would cancel.
#define STILL_RESIDUE 0.01f
// Fields of the same instant differ less than the lines of one field do.
#define COMBED 1.2f

// 1 when `distance` is well under `allowed`, a half when equal, and soon 0 beyond.
static float belief(float distance, float allowed)
{
    const float ratio = distance / allowed;
    return ratio < 2 ? 1 / (1 + ratio * ratio * ratio * ratio) : 0;
}

static float luma_distance(const sc_frame_history *history, sc_tile_place place, int age,
                           sc_tile_place there)
{
    if (there.x < 0 || there.x / SC_BASEBAND_STEP > SC_BASEBAND_WIDTH - SC_TILE || there.y < 0 ||
        there.y > history->frames[0]->rows - SC_TILE)
        return INFINITY;
    return sc_tv_tile_distance(sc_baseband_at(history->frames[0], SC_TV_LUMA, place),
                               sc_baseband_at(history->frames[age], SC_TV_LUMA, there), STRIDE);
}

static sc_tile_place moved(sc_tile_place place, sc_tile_motion motion)
{
    return (sc_tile_place){place.x + motion.across, place.y + motion.down};
}

typedef struct {
    sc_tile_place place;
    float distance;
} sighting;

static bool try_place(const sc_frame_history *history, sc_tile_place place, int age,
                      sc_tile_place there, sighting *best)
{
    if (there.x == best->place.x && there.y == best->place.y)
        return false;
    const float distance = luma_distance(history, place, age, there);
    // Noise alone makes some other place a little better.
    const bool better = distance < best->distance - UNSEEN / 4 - 0.2f * LUMA_NOISE * history->noise;
    if (better)
        *best = (sighting){there, distance};
    return better;
}

// Block matching, downhill from the best of the guesses. Two rows keep to the same field.
static sighting search(const sc_frame_history *history, sc_tile_place place, int age,
                       const sc_tile_place *guesses, int count)
{
    static const sc_tile_motion steps[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {0, 2}, {0, -2}};
    sighting best = {place, luma_distance(history, place, age, place)};
    if (best.distance < UNSEEN / 4 + 1.2f * LUMA_NOISE * history->noise)
        return best;
    for (int i = 0; i < count; i++)
        try_place(history, place, age, guesses[i], &best);
    for (int taken = 0, failed = 0, i = 0; taken < MOST_STEPS && failed < (int)SC_COUNT(steps);) {
        const bool better = try_place(history, place, age, moved(best.place, steps[i]), &best);
        taken += better;
        failed = better ? 0 : failed + 1;
        i = better ? i : (i + 1) % (int)SC_COUNT(steps);
    }
    return best;
}

// Colour may change where luma does not.
static float same_colour(const sc_frame_history *history, sc_tile_place place, int age,
                         sc_tile_place there)
{
    float fine = 0, coarse = 0, area = 0;
    for (int plane = SC_TV_U; plane <= SC_TV_V; plane++) {
        const float *now = sc_baseband_at(history->frames[0], plane, place);
        const float *before = sc_baseband_at(history->frames[age], plane, there);
        fine += sc_tv_tile_distance(now, before, STRIDE);
        coarse += sc_tv_tile_coarse_distance(now, before, STRIDE);
        area += sc_tv_tile_area_distance(now, before, STRIDE);
    }
    return fminf(belief(coarse, UNSEEN + COLUMN_LEAK * fine),
                 belief(area, UNSEEN + AREA_LEAK * fine));
}

// The turn that the luma of a still picture makes in the baseband, from one frame to the next.
static float complex frame_turn(const sc_frame_history *history, int row)
{
    const double turns = history->frames[1]->turns[row] - history->frames[0]->turns[row];
    const float rad = (float)(2 * M_PI * (turns - floor(turns)));
    return CMPLXF(cosf(rad), sinf(rad));
}

// The power of the sum of each frame's baseband, U + j V as it was sent, times its factor.
static float power_of_sum(const sc_frame_history *history, sc_tile_place place,
                          const float complex *factors, int count)
{
    sc_tv_tile_sum real, imaginary;
    real.count = imaginary.count = 2 * (size_t)count;
    for (int age = 0, u = 0, v = 1; age < count; age++, u += 2, v += 2) {
        const sc_baseband_frame *frame = history->frames[age];
        const float re = crealf(factors[age]), im = cimagf(factors[age]);
        real.from[u] = imaginary.from[u] = sc_baseband_at(frame, SC_TV_U, place);
        real.from[v] = imaginary.from[v] = sc_baseband_at(frame, SC_TV_V, place);
        for (int y = 0; y < SC_TILE; y++) {
            real.weights[u][y] = re;
            real.weights[v][y] = -im * frame->idents[place.y + y];
            imaginary.weights[u][y] = im;
            imaginary.weights[v][y] = re * frame->idents[place.y + y];
        }
    }
    return sc_tv_tile_power(&real, STRIDE) + sc_tv_tile_power(&imaginary, STRIDE);
}

// In a still picture the chroma repeats, every second frame in PAL, and the luma turns steadily.
// Whatever does neither has changed. No spatial test can tell that of a fine pattern.
static float stillness(const sc_frame_history *history, sc_tile_place place, float complex turn)
{
    const float complex back = conjf(turn);
    const float complex pal[] = {1, -back, -1, back}, ntsc[] = {1, -1 - back, back};
    const float changed = power_of_sum(history, place, history->pal ? pal : ntsc, 3 + history->pal);
    float luma = 0;
    for (int plane = SC_TV_U; plane <= SC_TV_V; plane++)
        luma += sc_tv_tile_distance(sc_baseband_at(history->frames[0], plane, place),
                                    sc_baseband_at(history->frames[1 + history->pal], plane, place),
                                    STRIDE);
    return belief(changed, 4 * UNSEEN + STILL_RESIDUE * luma + 5 * CHROMA_NOISE * history->noise);
}

// Moves the match, as far as the tile is still, to the weights that cancel a still picture's luma.
static void consider_still(const sc_frame_history *history, const float *fits, sc_tile_match *match)
{
    static const float weights[2][SC_COMB_FRAMES] = {{0.25f, 0.5f, 0.25f},
                                                     {0.25f, 0.25f, 0.25f, 0.25f}};
    const int count = 3 + history->pal;
    const sc_tile_place place = match->places[0];
    float still = 1;
    for (int age = 1; age < count; age++)
        still = fminf(still, fits[age]);
    if (still < 0.5f)
        return;
    const float complex turn = frame_turn(history, place.y + SC_TILE / 2);
    still = stillness(history, place, turn);
    if (still < 0.5f)
        return;
    float complex left = 0;
    for (int age = SC_COMB_FRAMES - 1; age >= 0; age--) {
        match->places[age] = place;
        match->weights[age] = weights[history->pal][age];
        left = left * turn + match->weights[age];
    }
    match->still = true;
    // Some sources' subcarriers turn by too little for that.
    match->pure = (2 * still - 1) * belief(cabsf(left), 0.15f);
}

sc_tile_match sc_match_tile(const sc_frame_history *history, sc_tile_place place,
                            const sc_tile_motion hints[SC_MOTION_HINTS])
{
    // The nearest neighbours that are inside the frame.
    const sc_tile_place inside = {place.x, sc_min(place.y, history->frames[0]->rows - SC_TILE - 2)};
    const float next_row = luma_distance(history, inside, 0, moved(inside, (sc_tile_motion){0, 1}));
    const float next_line =
        luma_distance(history, inside, 0, moved(inside, (sc_tile_motion){0, 2}));
    const float next_pixel = luma_distance(history, place, 0, moved(place, (sc_tile_motion){2, 0}));
    const float noise = LUMA_NOISE * history->noise;
    const float allowed = UNSEEN + 2 * noise + MISFIT * (next_line + next_pixel);

    sc_tile_match match = {.places = {place, place, place, place}, .weights = {1}};
    match.combing = 1 - belief(next_row, UNSEEN + noise + COMBED * next_line);
    float still_fits[SC_COMB_FRAMES] = {0}, total = 1;
    for (int age = 1; age < history->count; age++)
        still_fits[age] = belief(luma_distance(history, place, age, place), allowed);
    if (history->count >= 3 + history->pal)
        consider_still(history, still_fits, &match);
    if (match.still)
        return match;

    for (int age = 1; age < history->count; age++) {
        sc_tile_place guesses[SC_MOTION_HINTS];
        for (int i = 0; i < SC_MOTION_HINTS; i++)
            guesses[i] = moved(match.places[age - 1], age == 1 ? hints[i] : match.motion);
        const sighting best = search(history, place, age, guesses, age == 1 ? SC_MOTION_HINTS : 1);
        if (age == 1)
            match.motion = (sc_tile_motion){best.place.x - place.x, best.place.y - place.y};
        const float fit = belief(best.distance, allowed);
        if (fit == 0)
            break;
        match.places[age] = best.place;
        // The other field would upset the balance of the luma's two images, which NTSC's sieve
        // needs.
        if (!history->pal && (best.place.y - place.y) % 2 != 0)
            continue;
        const float weight = fit * same_colour(history, place, age, best.place);
        if (weight > LEAST_BELIEF)
            total += match.weights[age] = weight;
    }
    for (int age = 0; age < SC_COMB_FRAMES; age++)
        match.weights[age] /= total;
    return match;
}
