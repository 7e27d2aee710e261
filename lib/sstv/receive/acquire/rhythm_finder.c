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
    FORMS = 4, ///< of each mode: as sent, mirrored, and at either wrong sample rate
    /// The top tone is never a sync tone, so its bit can stand for a peak in the level.
    AM_BIT = SC_TONES - 1,
    /// A busy picture's own tones make trains without end, and its sync tone makes few. So each
    /// train that comes to nothing rests its tone for so long, once some credit is spent.
    REST_MS = 12,
    CREDIT_MS = 1000,
};

/// How far a tone's amplitude must fall at the end of a pulse. Noise has an amplitude of 0.9.
static const uint8_t least_fall = 3 * SC_TONE_UNIT / 2, least_amplitude = 9 * SC_TONE_UNIT / 4;

typedef struct {
    const sc_sstv_mode *mode;
    bool mirrored;
    double speed;
    uint64_t tones; ///< at which its sync may be heard
    int shortest_ms, longest_ms;
} candidate;

struct sc_rhythm_finder {
    candidate candidates[FORMS * SC_SSTV_RECEIVED_COUNT];
    int candidate_count;
    uint8_t falls[4][SC_TONES];
    int64_t rests_until_ms[SC_TONES];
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

static void add_candidate(sc_rhythm_finder *finder, const sc_sstv_mode *mode, bool mirrored,
                          double speed)
{
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    const double tolerance = sc_train_tolerance(&rhythm, speed);
    candidate *c = &finder->candidates[finder->candidate_count++];
    *c = (candidate){mode,
                     mirrored,
                     speed,
                     .tones = rhythm.am ? 1ULL << AM_BIT : 0,
                     .shortest_ms = (int)floor(rhythm.period / speed * (1 - tolerance) / SC_MS),
                     .longest_ms = (int)ceil(rhythm.period / speed * (1 + tolerance) / SC_MS)};
    for (int tone = 2; !rhythm.am && tone < AM_BIT; tone++)
        if (sc_train_offset_is_sought(
                &rhythm, sc_tone_hz(mirrored ? SC_TONES - tone : tone) - rhythm.sync_hz, mirrored,
                speed))
            c->tones |= 1ULL << tone;
}

/// The old modes' clocks are too loose, and their lines too plain, to tell their other forms by.
static void add_forms(sc_rhythm_finder *finder, const sc_sstv_mode *mode)
{
    if (sc_rhythm_of(mode).sync_length == 0)
        return;
    add_candidate(finder, mode, false, 1);
    if (mode->header == SC_SSTV_NO_HEADER || mode->header == SC_SSTV_NARROW ||
        sc_mode_is_rare(mode))
        return;
    add_candidate(finder, mode, true, 1);
    add_candidate(finder, mode, false, 48 / 44.1);
    add_candidate(finder, mode, false, 44.1 / 48);
}

void sc_rhythm_finder_choose(sc_rhythm_finder *finder, const sc_sstv_mode *mode)
{
    finder->candidate_count = 0;
    for (int i = 0; i < (mode ? 1 : SC_SSTV_RECEIVED_COUNT); i++)
        add_forms(finder, mode ? mode : sc_sstv_received_mode(i));
}

void sc_rhythm_finder_skip(sc_rhythm_finder *finder, int64_t from_ms, int64_t to_ms)
{
    for (int64_t ms = to_ms; ms >= from_ms - DELAY_MS && ms > to_ms - SC_TONE_HISTORY_MS; ms--)
        finder->pulses[(uint64_t)ms % SC_TONE_HISTORY_MS] = 0;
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
    return am | ((fm | fm << 1 | fm >> 1) & ~(1ULL << AM_BIT));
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

static uint64_t rested(const sc_rhythm_finder *finder, uint64_t tones, int64_t ms)
{
    for (uint64_t left = tones; left; left &= left - 1)
        if (finder->rests_until_ms[__builtin_ctzll(left)] - CREDIT_MS > ms)
            tones ^= left & -left;
    return tones;
}

static void judge(sc_rhythm_finder *finder, const sc_tone_bank *bank, sc_pulse_train *train,
                  sc_pulse_train *best)
{
    int64_t *until_ms = &finder->rests_until_ms[train->tone];
    if (!sc_line_shape_fits(bank, train))
        *until_ms = (*until_ms > train->end_ms[0] ? *until_ms : train->end_ms[0]) + REST_MS;
    else if (!best->mode || train->misfit < best->misfit)
        *best = *train;
}

SC_INLINE void try_candidate(sc_rhythm_finder *finder, const sc_tone_bank *bank, const candidate *c,
                             uint64_t pulses, int64_t ms, double since_ms, sc_pulse_train *best)
{
    const uint64_t now = pulses & c->tones, near = widen(now);
    if (!now ||
        !(near & pulses_within(finder, ms - c->longest_ms, c->longest_ms - c->shortest_ms + 1)))
        return;
    for (int period_ms = c->shortest_ms; period_ms <= c->longest_ms; period_ms++) {
        const uint64_t before = pulses_at(finder, ms - period_ms) & near;
        for (uint64_t both = before ? now & widen(before) : 0; both; both &= both - 1) {
            sc_pulse_train train = {.mode = c->mode,
                                    .mirrored = c->mirrored,
                                    .speed = c->speed,
                                    .tone = __builtin_ctzll(both),
                                    .period_ms = period_ms,
                                    .count = 2,
                                    .end_ms = {ms, ms - period_ms}};
            if (follow(finder, since_ms, &train))
                judge(finder, bank, &train, best);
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
        const uint64_t tried = (double)ms > since_ms ? rested(finder, pulses, ms) : 0;
        for (int i = 0; tried && i < finder->candidate_count; i++)
            if (!only || sc_rhythm_shared(finder->candidates[i].mode, only))
                try_candidate(finder, bank, &finder->candidates[i], tried, ms, since_ms, found);
    }
    return found->mode;
}
