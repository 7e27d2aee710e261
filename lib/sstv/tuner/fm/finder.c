// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/finder.h"

#include "base/number.h"
#include "dsp/median.h"
#include "kernels/turns.h"

#include <stdlib.h>
#include <string.h>

/// The strongest line of an FM signal may be its second sideband.
#define SEARCH_HZ 4800.0
/// Holds all but a few hundredths of the power at 5 kHz of deviation.
#define SIGNAL_REACH_HZ 7000.0
/// A line's mean power over the noise's, in the best of some thousand tracks and in a given one.
#define LEAST_LINE 3.2
#define LEAST_SIDEBAND_LINE 2.2
/// The sidebands' share of the power. A deviation of 1.5 kHz gives 0.2, and speech mostly less.
#define LEAST_SIDEBAND_SHARE 0.1
/// How much of the sidebands' power is mirrored. One tone on one side, with noise on the other,
/// gives a fifth at most.
#define LEAST_MIRRORED 0.3
/// Each side has half of the mirrored power or more, unless the line is a carrier times noise.
#define LEAST_WEAKER_SIDE 0.25
/// No one segment counts for more than this, so that a crash of static is no line.
#define MOST_SEGMENT_LINE 10.0
/// A line with this share of the power cannot be much bettered.
#define MOST_OF_THE_POWER 0.68
/// Half of this, in both parts, costs the line a quarter of its power.
#define TONE_STEP_TURNS 0.09
/// A neighbour with less than this share of the signal's power in a bin does little harm.
#define NEIGHBOUR_SHARE 0.05
/// Modulation is what has this share of the power away from one line.
#define LEAST_SPREAD 0.02

enum {
    PRODUCT = 2048, ///< samples, at 3 kHz
    SEGMENTS = 16,  ///< each of 43 ms, in which a wandering carrier keeps its phase
    SEGMENT = PRODUCT / SEGMENTS,
    LINE_FFT = 2 * SEGMENT,
    LINE_REACH = 52,  ///< bins: the carrier is within 300 Hz of the guess
    SWEEP_REACH = 14, ///< bins, from the middle of the window to its end: 240 Hz a second
    MAP_REACH = LINE_REACH + SWEEP_REACH,
    MAP_WIDTH = 2 * MAP_REACH + 1,
    TONE_ROUNDS = 3,
    TONE_GRID = 2, ///< steps to each side
};

#define WINDOW_BIN_HZ ((double)SC_CHANNEL_RATE_HZ / SC_WINDOW)
/// Of the carrier, which is half of what the product shows.
#define LINE_BIN_HZ (WINDOW_BIN_HZ * PRODUCT / LINE_FFT / 2)

/// The second pair counts for less: at a small deviation it is only noise.
static const struct {
    double low_hz, high_hz;
    float weight;
} pairs[] = {{1000, 2400, -2}, {2400, 4500, 1}};
#define CARRIER_REACH_HZ 350.0

typedef struct {
    float re[PRODUCT], im[PRODUCT];
} series;

typedef float line_map[SEGMENTS][MAP_WIDTH];

struct sc_fm_finder {
    sc_transforms *transforms;
    sc_window scratch;
    float turns[SC_WINDOW];
    series upper, lower, sidebands, whole;
    line_map map;
    float map_noise[SEGMENTS];
};

/// What the product shows.
typedef struct {
    sc_chirp carrier;
    double strength, sideband_strength; ///< over the noise
    double power, sideband_power;       ///< of the signal, that gives the line
    sc_access_tone access_tone;
} line;

sc_fm_finder *sc_fm_finder_create(sc_transforms *transforms, sc_error *error)
{
    sc_fm_finder *finder = sc_allocate(1, sizeof *finder, error);
    if (finder)
        finder->transforms = transforms;
    return finder;
}

void sc_fm_finder_destroy(sc_fm_finder *finder)
{
    free(finder);
}

static void extract(sc_fm_finder *finder, const sc_window *spectrum, int middle, int reach,
                    series *out)
{
    memset(out, 0, sizeof *out);
    for (int bin = -reach; bin <= reach; bin++) {
        out->re[bin & (PRODUCT - 1)] = spectrum->i[(middle + bin) & (SC_WINDOW - 1)] / SC_WINDOW;
        out->im[bin & (PRODUCT - 1)] = spectrum->q[(middle + bin) & (SC_WINDOW - 1)] / SC_WINDOW;
    }
    sc_transform_back(finder->transforms, out->re, out->im, PRODUCT);
}

static void add_product(const series *a, const series *b, float weight, series *restrict sum)
{
    for (int n = 0; n < PRODUCT; n++) {
        sum->re[n] += weight * (a->re[n] * b->re[n] - a->im[n] * b->im[n]);
        sum->im[n] += weight * (a->re[n] * b->im[n] + a->im[n] * b->re[n]);
    }
}

static void multiply_mirrors(sc_fm_finder *finder, const sc_window *spectrum, int centre)
{
    memset(&finder->sidebands, 0, sizeof finder->sidebands);
    for (size_t pair = 0; pair < sizeof pairs / sizeof *pairs; pair++) {
        const int away = (int)((pairs[pair].high_hz + pairs[pair].low_hz) / 2 / WINDOW_BIN_HZ);
        const int reach = (int)((pairs[pair].high_hz - pairs[pair].low_hz) / 2 / WINDOW_BIN_HZ);
        extract(finder, spectrum, centre + away, reach, &finder->upper);
        extract(finder, spectrum, centre - away, reach, &finder->lower);
        add_product(&finder->upper, &finder->lower, pairs[pair].weight, &finder->sidebands);
    }
    finder->whole = finder->sidebands;
    extract(finder, spectrum, centre, (int)(CARRIER_REACH_HZ / WINDOW_BIN_HZ), &finder->upper);
    add_product(&finder->upper, &finder->upper, 1, &finder->whole);
}

/// Fills the map with the product's spectrogram, and returns the noise's mean power in it.
static double draw_map(sc_fm_finder *finder, const series *product)
{
    for (int segment = 0; segment < SEGMENTS; segment++) {
        float re[LINE_FFT] = {0}, im[LINE_FFT] = {0};
        memcpy(re, product->re + segment * SEGMENT, SEGMENT * sizeof *re);
        memcpy(im, product->im + segment * SEGMENT, SEGMENT * sizeof *im);
        sc_transform(finder->transforms, re, im, LINE_FFT);
        for (int column = 0; column < MAP_WIDTH; column++) {
            const int bin = (column - MAP_REACH) & (LINE_FFT - 1);
            finder->map[segment][column] =
                (re[bin] * re[bin] + im[bin] * im[bin]) / (SEGMENT * SEGMENT);
        }
    }
    // Each segment has its own noise, which grows with the signal, and may fill only half the row.
    double noise = 0;
    for (int segment = 0; segment < SEGMENTS; segment++) {
        float row[MAP_WIDTH];
        memcpy(row, finder->map[segment], sizeof row);
        finder->map_noise[segment] =
            sc_nth_smallest(row, MAP_WIDTH, MAP_WIDTH * 3 / 4) / logf(4) + 1e-20f;
        noise += finder->map_noise[segment] / SEGMENTS;
    }
    // Where the input is zeros, the filters' ringing is all that there is.
    for (int segment = 0; segment < SEGMENTS; segment++)
        finder->map_noise[segment] = fmaxf(finder->map_noise[segment], (float)(1e-3 * noise));
    return noise;
}

static int column_of(int sweep, int segment)
{
    return MAP_REACH + (int)lround(sweep * (2.0 * segment + 1 - SEGMENTS) / SEGMENTS);
}

static void measure(const sc_fm_finder *finder, int bin, int sweep, double *strength, double *power)
{
    double excess = 0;
    *strength = 0;
    for (int segment = 0; segment < SEGMENTS; segment++) {
        const float value = finder->map[segment][column_of(sweep, segment) + bin];
        *strength += fmin(value / finder->map_noise[segment], MOST_SEGMENT_LINE) / SEGMENTS;
        excess += (value - finder->map_noise[segment]) / SEGMENTS;
    }
    *power = sqrt(fmax(excess, 0));
}

/// The Hough transform: the straight track through the map that gathers most power.
static line trace(sc_fm_finder *finder, double centre_hz, double expected_hz_per_s)
{
    const double sweep_hz_per_s = LINE_BIN_HZ / sc_window_time_s(SC_WINDOW);
    const double noise = draw_map(finder, &finder->whole);
    double best_merit = -INFINITY;
    int best_bin = 0, best_sweep = 0;
    for (int sweep = -SWEEP_REACH; sweep <= SWEEP_REACH; sweep++) {
        float sums[2 * LINE_REACH + 1] = {0};
        for (int segment = 0; segment < SEGMENTS; segment++) {
            const float *row = finder->map[segment] + column_of(sweep, segment) - LINE_REACH;
            for (int n = 0; n <= 2 * LINE_REACH; n++)
                sums[n] += row[n];
        }
        // A signal that fills only the end of the window says little of its slope.
        const double surprise = noise * fabs(sweep - expected_hz_per_s / sweep_hz_per_s) / 2;
        for (int n = 0; n <= 2 * LINE_REACH; n++)
            if (sums[n] - surprise > best_merit) {
                best_merit = sums[n] - surprise;
                best_bin = n - LINE_REACH;
                best_sweep = sweep;
            }
    }
    line found = {.carrier = {centre_hz + best_bin * LINE_BIN_HZ, best_sweep * sweep_hz_per_s}};
    measure(finder, best_bin, best_sweep, &found.strength, &found.power);
    draw_map(finder, &finder->sidebands);
    measure(finder, best_bin, best_sweep, &found.sideband_strength, &found.sideband_power);
    return found;
}

static void turn_back(series *product, const float *turns)
{
    for (int n = 0; n < PRODUCT; n++)
        sc_rotate(&product->re[n], &product->im[n], -2 * turns[n]);
}

/// One Gauss-Newton step: what is left of the tone shows as a wobble in the line's phase.
static void refine_tone(sc_fm_finder *finder, sc_chirp left, sc_access_tone *tone)
{
    series *flat = &finder->upper;
    float *turns = finder->turns;
    for (int n = 0; n < PRODUCT; n++) {
        const double t = sc_window_time_s((double)n * SC_WINDOW / PRODUCT);
        turns[n] = (float)(t * (left.hz + left.hz_per_s / 2 * t));
    }
    *flat = finder->whole;
    turn_back(flat, turns);
    double re = 0, im = 0, along = 1e-30; // a sliding sum of one segment is the line itself
    for (int n = -SEGMENT / 2; n < PRODUCT; n++) {
        const int in = n + SEGMENT / 2, out = n - SEGMENT / 2;
        re += (in < PRODUCT ? flat->re[in] : 0) - (out >= 0 ? flat->re[out] : 0);
        im += (in < PRODUCT ? flat->im[in] : 0) - (out >= 0 ? flat->im[out] : 0);
        if (n >= 0) {
            turns[n] = (float)(flat->im[n] * re - flat->re[n] * im);
            along += (flat->re[n] * re + flat->im[n] * im) / PRODUCT;
        }
    }
    for (int n = 0; n < PRODUCT; n++)
        turns[n] = (float)fmax(-1e3, fmin(1e3, turns[n] / (4 * M_PI * along)));
    sc_access_tone step = sc_access_tone_fit(tone->hz, turns, PRODUCT);
    // A wobble of over a radian reads high.
    const double damping = 1 / hypot(1, 2 * M_PI * hypot(step.start[0], step.start[1]));
    for (int part = 0; part < 2; part++) {
        tone->start[part] += step.start[part] *= damping;
        tone->growth[part] += step.growth[part] *= damping;
    }
    sc_access_tone_turns(&step, SC_WINDOW / PRODUCT, turns, PRODUCT);
    turn_back(&finder->whole, turns);
    turn_back(&finder->sidebands, turns);
}

static void shift_tone(sc_fm_finder *finder, sc_access_tone *tone, double re, double im)
{
    sc_access_tone_turns(&(sc_access_tone){tone->hz, {re, im}, {0}}, SC_WINDOW / PRODUCT,
                         finder->turns, PRODUCT);
    turn_back(&finder->whole, finder->turns);
    turn_back(&finder->sidebands, finder->turns);
    tone->start[0] += re;
    tone->start[1] += im;
}

/// What is left of a rough tone puts lines to each side of the true one, and Gauss-Newton would
/// settle on whichever is strongest. So first try a grid of depths and phases.
static void search_tone(sc_fm_finder *finder, sc_access_tone *tone, double hz_per_s)
{
    const sc_access_tone rough = *tone;
    sc_access_tone best = rough;
    double best_power = 0;
    for (int row = -TONE_GRID; row <= TONE_GRID; row++)
        for (int column = -TONE_GRID; column <= TONE_GRID; column++) {
            if (row * row + column * column > TONE_GRID * TONE_GRID + 1)
                continue;
            shift_tone(finder, tone, rough.start[0] + row * TONE_STEP_TURNS - tone->start[0],
                       rough.start[1] + column * TONE_STEP_TURNS - tone->start[1]);
            const double power = trace(finder, 0, hz_per_s).power;
            if (power > best_power) {
                best_power = power;
                best = *tone;
            }
        }
    shift_tone(finder, tone, best.start[0] - tone->start[0], best.start[1] - tone->start[1]);
}

static line trace_without(sc_fm_finder *finder, const sc_window *window, sc_access_tone tone,
                          bool rough, int centre, double hz_per_s)
{
    const double centre_hz = centre * WINDOW_BIN_HZ;
    sc_access_tone_turns(&tone, 1, finder->turns, SC_WINDOW);
    sc_window_mix(window, (sc_chirp){0}, finder->turns, SC_WINDOW, &finder->scratch);
    sc_transform(finder->transforms, finder->scratch.i, finder->scratch.q, SC_WINDOW);
    multiply_mirrors(finder, &finder->scratch, centre);
    if (rough)
        search_tone(finder, &tone, hz_per_s);
    const sc_chirp left = trace(finder, 0, hz_per_s).carrier;
    for (int round = 0; round < TONE_ROUNDS; round++)
        refine_tone(finder, left, &tone);
    line found = trace(finder, centre_hz, hz_per_s);
    found.access_tone = tone;
    return found;
}

static bool holds_most(const line *found, const sc_survey *survey)
{
    return found->strength > LEAST_LINE &&
           found->power > MOST_OF_THE_POWER * sc_survey_power(survey, found->carrier.hz, SEARCH_HZ);
}

/// An access tone is believed only if taking it off makes the line stronger.
static line find_line(sc_fm_finder *finder, const sc_window *window, const sc_survey *survey,
                      double guess_hz, sc_fm_hints hints)
{
    const int centre = (int)lround(guess_hz / WINDOW_BIN_HZ);
    const double hz_per_s = hints.expected.hz_per_s;
    multiply_mirrors(finder, &survey->spectrum, centre);
    line best = trace(finder, centre * WINDOW_BIN_HZ, hz_per_s);
    for (int fresh = 0; fresh < 2 && hints.access_tone_hz >= 0 && !holds_most(&best, survey);
         fresh++) {
        const sc_access_tone tone =
            fresh ? sc_access_tone_find(survey, guess_hz, hints.access_tone_hz, finder->transforms,
                                        &finder->scratch)
                  : hints.expected_tone;
        if (tone.hz == 0)
            continue;
        const line other = trace_without(finder, window, tone, fresh, centre, hz_per_s);
        if (other.power > 1.05 * best.power && other.strength > LEAST_LINE)
            best = other;
    }
    return best;
}

static double compressed(double over_noise)
{
    return over_noise < 1 ? sqrt(over_noise) : 1 + log(over_noise) / 2;
}

/// The frequency about which the spectrum is most nearly even. A stray carrier mirrors the
/// signal's own, so strong bins are compressed, and count for less than many weak ones.
static double axis_hz(const sc_survey *survey)
{
    float root[SC_SURVEY_BINS];
    for (int bin = 0; bin < SC_SURVEY_BINS; bin++)
        root[bin] = (float)compressed(sc_survey_excess(survey, bin) / survey->noise);
    const int least_gap = (int)(2 * pairs[0].low_hz / SC_SURVEY_BIN_HZ);
    const int most_gap = (int)(2 * SIGNAL_REACH_HZ / SC_SURVEY_BIN_HZ);
    float best = 0;
    int best_twice = SC_SURVEY_BINS;
    for (int twice = 2 * sc_survey_bin(-SEARCH_HZ); twice <= 2 * sc_survey_bin(SEARCH_HZ);
         twice++) {
        float sum = 0;
        for (int high = (twice + least_gap) / 2; high <= (twice + most_gap) / 2; high++)
            sum += high < SC_SURVEY_BINS && high <= twice ? root[high] * root[twice - high] : 0;
        if (sum > best) {
            best = sum;
            best_twice = twice;
        }
    }
    return sc_survey_hz(best_twice / 2.0);
}

/// Whether anything but one line lies from `low_hz` to `high_hz`.
static bool spreads(const sc_survey *survey, double low_hz, double high_hz)
{
    int peak = sc_survey_bin(low_hz);
    double sum = 0;
    for (int bin = peak; bin <= sc_survey_bin(high_hz); bin++) {
        peak = survey->density[bin] > survey->density[peak] ? bin : peak;
        sum += sc_survey_excess(survey, bin) * SC_SURVEY_BIN_HZ;
    }
    double rest = sum;
    for (int bin = sc_max(peak - 1, 0); bin <= sc_min(peak + 1, SC_SURVEY_BINS - 1); bin++)
        rest -= sc_survey_excess(survey, bin) * SC_SURVEY_BIN_HZ;
    return rest > LEAST_SPREAD * sum && rest > 0.02 * survey->noise * (high_hz - low_hz);
}

/// Samples that have been through a narrow filter have less noise at the channel's edges than
/// where the signal is. Between the carrier and the first sidebands, a picture is 50 dB down.
static double noise_beside(const sc_survey *survey, double carrier_hz, double power)
{
    enum { NEAREST = 3, COUNT = 6 };
    float gap[2 * COUNT];
    for (int n = 0; n < COUNT; n++)
        for (int side = 0; side < 2; side++)
            gap[2 * n + side] = survey->density[sc_survey_bin(
                carrier_hz + (2 * side - 1) * (NEAREST + n) * SC_SURVEY_BIN_HZ)];
    const double noise = sc_median(gap, 2 * COUNT);
    return noise > 2 * survey->noise && noise > 2e-5 * power ? noise : survey->noise;
}

/// FM's spectrum is even, so whatever is strong on one side alone is a neighbour.
static double clear_hz(const sc_survey *survey, double carrier_hz, double power)
{
    for (int step = (int)(pairs[0].high_hz / SC_SURVEY_BIN_HZ) + 2; step < SC_SURVEY_BINS / 2;
         step++)
        for (int side = -1; side <= 1; side += 2) {
            const double hz = side * step * SC_SURVEY_BIN_HZ;
            const double here =
                sc_survey_excess(survey, sc_survey_bin(carrier_hz + hz)) * SC_SURVEY_BIN_HZ;
            if (here > NEIGHBOUR_SHARE * power &&
                here > 4 * sc_survey_power(survey, carrier_hz - hz, 2 * SC_SURVEY_BIN_HZ))
                return fabs(hz);
        }
    return INFINITY;
}

static bool has_tone(const line *found, const sc_survey *survey)
{
    double in_pairs = 0, sides[2] = {0};
    for (size_t pair = 0; pair < sizeof pairs / sizeof *pairs; pair++)
        for (int side = -1; side <= 1; side += 2) {
            const double power = sc_survey_power(
                survey, found->carrier.hz + side * (pairs[pair].high_hz + pairs[pair].low_hz) / 2,
                (pairs[pair].high_hz - pairs[pair].low_hz) / 2);
            in_pairs += fabsf(pairs[pair].weight) / 2 * power;
            sides[side > 0] += power;
        }
    return found->strength > LEAST_LINE && found->sideband_strength > LEAST_SIDEBAND_LINE &&
           found->sideband_power > LEAST_SIDEBAND_SHARE * found->power &&
           found->sideband_power > LEAST_MIRRORED * in_pairs &&
           fmin(sides[0], sides[1]) > LEAST_WEAKER_SIDE * found->sideband_power;
}

static sc_fm_signal describe(const line *found, const sc_survey *survey)
{
    const double hz = found->carrier.hz;
    sc_fm_signal signal = {.has_line = found->strength > LEAST_LINE,
                           .steady = holds_most(found, survey),
                           .carrier = found->carrier,
                           .access_tone = found->access_tone,
                           .power = sc_survey_power(survey, hz, SIGNAL_REACH_HZ),
                           .noise = survey->noise,
                           .clear_hz = INFINITY};
    if (has_tone(found, survey)) {
        const bool moves = spreads(survey, hz + pairs[0].low_hz, hz + pairs[0].high_hz);
        signal.heard = moves ? SC_HEARD_SSTV : SC_HEARD_TONE;
        signal.clear_hz = clear_hz(survey, hz, found->power);
        signal.power = sc_survey_power(survey, hz, fmin(SIGNAL_REACH_HZ, 0.9 * signal.clear_hz));
        if (found->access_tone.hz == 0)
            signal.noise = noise_beside(survey, hz, signal.power);
        signal.power =
            fmax(signal.power - (signal.noise - survey->noise) * SIGNAL_REACH_HZ, found->power);
    } else if (signal.has_line || sc_survey_occupied(survey, hz, SEARCH_HZ)) {
        signal.heard = spreads(survey, hz - SEARCH_HZ, hz + SEARCH_HZ) ? SC_HEARD_MODULATION
                                                                       : SC_HEARD_CARRIER;
    }
    return signal;
}

sc_fm_signal sc_fm_finder_look(sc_fm_finder *finder, const sc_window *window,
                               const sc_survey *survey, sc_fm_hints hints)
{
    line found = {.carrier = hints.expected};
    if (hints.following || hints.pinned)
        found = find_line(finder, window, survey, hints.expected.hz, hints);
    const bool occupied = sc_survey_occupied(survey, hints.expected.hz, SEARCH_HZ) ||
                          sc_survey_occupied(survey, hints.expected.hz, CARRIER_REACH_HZ);
    if (!hints.pinned && occupied && !has_tone(&found, survey)) {
        const double centroid_hz = sc_survey_centroid_hz(survey, hints.expected.hz, SEARCH_HZ);
        const double guesses_hz[] = {axis_hz(survey), centroid_hz};
        double tried_hz = hints.following ? hints.expected.hz : INFINITY;
        hints.following = false;
        hints.expected_tone.hz = 0;
        for (int guess = 0; guess < 2 && !has_tone(&found, survey); guess++) {
            if (fabs(guesses_hz[guess] - tried_hz) < LINE_REACH * LINE_BIN_HZ / 2)
                continue;
            const line other = find_line(finder, window, survey, guesses_hz[guess], hints);
            if (has_tone(&other, survey) || other.power > found.power)
                found = other;
            tried_hz = found.strength > LEAST_LINE ? found.carrier.hz : tried_hz;
        }
        // Speech has lines wherever a harmonic rests, and its power is centred on the carrier.
        if (!has_tone(&found, survey) &&
            !(found.strength > LEAST_LINE &&
              found.power > 0.3 * sc_survey_power(survey, centroid_hz, SEARCH_HZ)))
            found = (line){.carrier = {centroid_hz, 0}};
    } else if (found.strength <= LEAST_LINE) {
        found = (line){.carrier = hints.expected};
    }
    // A stray carrier and the true one give a line half way between them, which leaves much
    // unexplained.
    if (!hints.pinned && has_tone(&found, survey) && !holds_most(&found, survey)) {
        const double even_hz = axis_hz(survey);
        if (fabs(even_hz - found.carrier.hz) > LINE_REACH * LINE_BIN_HZ) {
            const line other = find_line(finder, window, survey, even_hz, hints);
            found = has_tone(&other, survey) ? other : found;
        }
    }
    return describe(&found, survey);
}
