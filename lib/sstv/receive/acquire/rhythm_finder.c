// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/rhythm_finder.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /// A pulse is judged this long after its end, when all that follows it is known.
    DELAY_MS = 30,
    LEAST_PULSES = 7,
    LEAST_AM_PULSES = 14,
    MOST_MISSES_RUNNING = 4,
    AM_PEAK_REACH_MS = 24,
    /// The top tone is never a sync tone, so its bit can stand for a peak in the level.
    AM_BIT = SC_TONES - 1,
};

/// How far a tone's amplitude must fall at the end of a pulse. Noise has an amplitude of 0.9.
static const uint8_t least_fall = 3 * SC_TONE_UNIT / 2, least_amplitude = 9 * SC_TONE_UNIT / 4;

typedef struct {
    const sc_sstv_mode *mode;
    uint64_t tones; ///< at which its sync may be heard
    int shortest_ms, longest_ms;
} candidate;

struct sc_rhythm_finder {
    candidate candidates[SC_SSTV_MODE_COUNT];
    int candidate_count;
    uint8_t falls[4][SC_TONES];
    uint64_t pulses[SC_TONE_HISTORY_MS]; ///< a bit for each tone that had a pulse end then
};

sc_rhythm_finder *sc_rhythm_finder_create(sc_error *error)
{
    sc_rhythm_finder *finder = sc_allocate(1, sizeof *finder, error);
    if (finder)
        sc_rhythm_finder_choose(finder, NULL);
    return finder;
}

void sc_rhythm_finder_destroy(sc_rhythm_finder *finder)
{
    free(finder);
}

static void add_candidate(sc_rhythm_finder *finder, const sc_sstv_mode *mode)
{
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    if (rhythm.sync_length == 0)
        return;
    const int lowest = sc_tone_at(rhythm.sync_hz - SC_MOST_OFFSET_HZ);
    const int highest = sc_tone_at(rhythm.sync_hz + SC_MOST_OFFSET_HZ);
    finder->candidates[finder->candidate_count++] = (candidate){
        .mode = mode,
        .tones = rhythm.am ? 1ULL << AM_BIT : (2ULL << highest) - (1ULL << lowest),
        .shortest_ms = (int)floor(rhythm.period * (1 - rhythm.tolerance) / SC_MS),
        .longest_ms = (int)ceil(rhythm.period * (1 + rhythm.tolerance) / SC_MS),
    };
}

void sc_rhythm_finder_choose(sc_rhythm_finder *finder, const sc_sstv_mode *mode)
{
    finder->candidate_count = 0;
    if (mode)
        add_candidate(finder, mode);
    else
        for (int i = 0; i < SC_SSTV_MODE_COUNT; i++)
            add_candidate(finder, &sc_sstv_modes[i]);
}

SC_INLINE uint8_t fall(uint8_t during, uint8_t after)
{
    const uint8_t left = after >> 1; // a little of the tone, or noise, may remain
    const uint8_t half = during >> 1, size = during - left;
    return ((during >= least_amplitude) & (half >= after)) ? size : 0;
}

/// The tones whose fall at `ms` is greater than that of their neighbours in time and frequency.
static SC_MULTIVERSION(uint64_t, find_pulses,
                       (sc_rhythm_finder * finder, const sc_tone_bank *bank, int64_t ms),
                       (finder, bank, ms))
{
    const uint8_t *brief = sc_tone_bank_brief(bank, ms + 1);
    const uint8_t *after_brief = sc_tone_bank_brief(bank, ms + 1 + SC_BRIEF_MS);
    const uint8_t *pulse = sc_tone_bank_pulse(bank, ms + 1);
    const uint8_t *after_pulse = sc_tone_bank_pulse(bank, ms + 1 + SC_PULSE_MS);
    uint8_t *next = finder->falls[(ms + 1) & 3];
    const uint8_t *now = finder->falls[ms & 3], *last = finder->falls[(ms - 1) & 3];
#pragma omp simd
    for (int i = 0; i < SC_TONES; i++) {
        const uint8_t a = fall(brief[i], after_brief[i]), b = fall(pulse[i], after_pulse[i]);
        next[i] = a > b ? a : b;
    }
    uint8_t peaks[SC_TONES], any = 0;
#pragma omp simd reduction(| : any)
    for (int i = 0; i < SC_TONES; i++) {
        peaks[i] = (now[i] >= least_fall) & (now[i] > last[i]) & (now[i] >= next[i]);
        any |= peaks[i];
    }
    uint64_t found = 0;
    for (const uint8_t *at = peaks; any && (at = memchr(at + 1, 1, peaks + AM_BIT - at - 1));) {
        const ptrdiff_t i = at - peaks;
        found |= (uint64_t)(now[i] >= now[i - 1] && now[i] > now[i + 1]) << i;
    }
    return found;
}

static bool level_peaks(const sc_tone_bank *bank, int64_t ms)
{
    const float level = sc_tone_bank_level(bank, ms);
    for (int i = 1; i <= AM_PEAK_REACH_MS; i++)
        if (sc_tone_bank_level(bank, ms - i) >= level || sc_tone_bank_level(bank, ms + i) > level)
            return false;
    return true;
}

static uint64_t pulses_at(const sc_rhythm_finder *finder, int64_t ms)
{
    return finder->pulses[(uint64_t)ms % SC_TONE_HISTORY_MS];
}

/// The tones that noise could make these into.
static uint64_t widen(uint64_t tones)
{
    const uint64_t am = tones & 1ULL << AM_BIT, fm = tones ^ am;
    return am | fm | fm << 1 | fm >> 1 | fm << 2 | fm >> 2;
}

/// Follows pulses back from the two that the train has. True if there are enough of them.
static bool follow(const sc_rhythm_finder *finder, double since_ms, sc_pulse_train *train)
{
    static const int nearest_first[] = {0, -1, 1, -2, 2};
    const uint64_t tones = widen(1ULL << train->tone);
    int odd = 1, misses = 0;
    for (int line = 2; line < SC_TRAIN_LINES && misses <= MOST_MISSES_RUNNING; line++) {
        const int64_t due_ms = train->end_ms[0] - llround(line * train->period_ms);
        if ((double)due_ms < since_ms)
            break;
        misses++;
        for (int i = 0; i < 5 && misses > 0; i++) {
            const int64_t ms = due_ms + nearest_first[i];
            if (!(pulses_at(finder, ms) & tones))
                continue;
            train->end_ms[train->count++] = ms;
            train->period_ms = (double)(train->end_ms[0] - ms) / line;
            odd += line & 1;
            misses = 0;
        }
    }
    // A slower mode's pulses would fall on every second line only.
    return train->count >= (train->tone == AM_BIT ? LEAST_AM_PULSES : LEAST_PULSES) &&
           4 * odd >= train->count;
}

/// The tones that had a pulse in a span. One that wraps round the history is taken to have all.
SC_INLINE uint64_t pulses_within(const sc_rhythm_finder *finder, int64_t first_ms, int count)
{
    const size_t first = (uint64_t)first_ms % SC_TONE_HISTORY_MS;
    if (first + (size_t)count > SC_TONE_HISTORY_MS)
        return UINT64_MAX;
    uint64_t tones = 0;
    for (int i = 0; i < count; i++)
        tones |= finder->pulses[first + i];
    return tones;
}

SC_INLINE void try_candidate(const sc_rhythm_finder *finder, const sc_tone_bank *bank,
                             const candidate *c, int64_t ms, double since_ms, sc_pulse_train *best)
{
    const uint64_t now = pulses_at(finder, ms) & c->tones, near = widen(now);
    if (!now ||
        !(near & pulses_within(finder, ms - c->longest_ms, c->longest_ms - c->shortest_ms + 1)))
        return;
    for (int period_ms = c->shortest_ms; period_ms <= c->longest_ms; period_ms++) {
        const uint64_t before = pulses_at(finder, ms - period_ms) & near;
        for (uint64_t both = before ? now & widen(before) : 0; both; both &= both - 1) {
            sc_pulse_train train = {.mode = c->mode,
                                    .tone = __builtin_ctzll(both),
                                    .period_ms = period_ms,
                                    .count = 2,
                                    .end_ms = {ms, ms - period_ms}};
            if (follow(finder, since_ms, &train) && sc_line_shape_fits(bank, &train) &&
                (!best->mode || train.misfit < best->misfit))
                *best = train;
        }
    }
}

SC_MULTIVERSION(bool, sc_rhythm_finder_update,
                (sc_rhythm_finder * finder, const sc_tone_bank *bank, double since_ms,
                 const sc_sstv_mode *only, sc_pulse_train *found),
                (finder, bank, since_ms, only, found))
{
    const int64_t end_ms = sc_tone_bank_now_ms(bank) - DELAY_MS;
    found->mode = NULL;
    for (int64_t ms = end_ms - SC_BLOCK / SC_MS; ms < end_ms; ms++) {
        const uint64_t pulses = find_pulses(finder, bank, ms) | (uint64_t)level_peaks(bank, ms)
                                                                    << AM_BIT;
        finder->pulses[(uint64_t)ms % SC_TONE_HISTORY_MS] = pulses;
        for (int i = 0; pulses && (double)ms > since_ms && i < finder->candidate_count; i++)
            if (!only || finder->candidates[i].mode == only)
                try_candidate(finder, bank, &finder->candidates[i], ms, since_ms, found);
    }
    return found->mode;
}
