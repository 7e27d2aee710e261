// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/tone_bank.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TURN_MS = 1000 / SC_TONE_SPACING_HZ, ///< after which every tone's phase comes round again
    RECENT_MS = 8,
    PAIRS = SC_MS / 2, ///< of samples, either side of the middle of a millisecond
    BRIEFS_IN_BIT = SC_BIT_MS / SC_BRIEF_MS,
    BIT_HISTORY = 2048,
};

typedef struct {
    _Alignas(64) float re[SC_TONES], im[SC_TONES];
} tones;

/// Each tone's correlation with a span of the signal, and the span's energy.
typedef struct {
    tones sum;
    float energy;
} window;

struct sc_tone_bank {
    int64_t now_ms;
    tones within_ms[PAIRS], at_ms[TURN_MS];
    /// The latest windows of 1 ms and of 4 ms, and the brief ones at each hop.
    window single[RECENT_MS], four[RECENT_MS], hopped[BRIEFS_IN_BIT];
    _Alignas(64) uint8_t brief[SC_TONE_HISTORY_MS][SC_TONES], pulse[SC_TONE_HISTORY_MS][SC_TONES];
    uint8_t bit[BIT_HISTORY][SC_FINE_TONES];
    float level[SC_TONE_HISTORY_MS];
};

static void set_phases(tones *phases, double seconds)
{
    for (int tone = 0; tone < SC_TONES; tone++) {
        const double angle = 2 * M_PI * (SC_CENTRE_HZ - sc_tone_hz(tone)) * seconds;
        phases->re[tone] = (float)cos(angle);
        phases->im[tone] = (float)sin(angle);
    }
}

sc_tone_bank *sc_tone_bank_create(sc_error *error)
{
    sc_tone_bank *bank = aligned_alloc(_Alignof(sc_tone_bank), sizeof *bank);
    if (!bank) {
        sc_fail(error, "out of memory");
        return NULL;
    }
    memset(bank, 0, sizeof *bank);
    for (int i = 0; i < PAIRS; i++)
        set_phases(&bank->within_ms[i], (i + 0.5) / SC_BASEBAND_RATE_HZ);
    for (int i = 0; i < TURN_MS; i++)
        set_phases(&bank->at_ms[i], i / 1000.0);
    return bank;
}

void sc_tone_bank_destroy(sc_tone_bank *bank)
{
    free(bank);
}

/// Times before the stream began wrap round to entries that are still empty.
static size_t slot(int64_t time, size_t size)
{
    return (size_t)time % size;
}

/// One part of every tone's correlation with a millisecond. About its middle, the cosine is even
/// and the sine odd, so each meets only the sum or the difference of a pair of samples.
SC_INLINE void project(const tones *phases, const float *even, const float *odd, float sign,
                       float *restrict out)
{
    float sums[PAIRS], differences[PAIRS];
    for (int i = 0; i < PAIRS; i++) {
        sums[i] = even[PAIRS + i] + even[PAIRS - 1 - i];
        differences[i] = sign * (odd[PAIRS + i] - odd[PAIRS - 1 - i]);
    }
#pragma omp simd
    for (int tone = 0; tone < SC_TONES; tone++) {
        float sum = 0;
        SC_UNROLLED
        for (int i = 0; i < PAIRS; i++)
            sum = sum + sums[i] * phases[i].re[tone] + differences[i] * phases[i].im[tone];
        out[tone] = sum;
    }
}

SC_INLINE void correlate(const sc_tone_bank *bank, const float *re, const float *im,
                         window *restrict out)
{
    const tones *turn = &bank->at_ms[slot(bank->now_ms, TURN_MS)];
    tones own;
    project(bank->within_ms, re, im, -1, own.re);
    project(bank->within_ms, im, re, 1, own.im);
#pragma omp simd
    for (int tone = 0; tone < SC_TONES; tone++) {
        out->sum.re[tone] = own.re[tone] * turn->re[tone] - own.im[tone] * turn->im[tone];
        out->sum.im[tone] = own.re[tone] * turn->im[tone] + own.im[tone] * turn->re[tone];
    }
    out->energy = 0;
    for (int i = 0; i < SC_MS; i++)
        out->energy += re[i] * re[i] + im[i] * im[i];
}

SC_INLINE void join(const window *const *parts, const int count, window *restrict total)
{
#pragma omp simd
    for (int tone = 0; tone < SC_TONES; tone++) {
        float x = parts[0]->sum.re[tone], y = parts[0]->sum.im[tone];
        SC_UNROLLED
        for (int i = 1; i < count; i++) {
            x += parts[i]->sum.re[tone];
            y += parts[i]->sum.im[tone];
        }
        total->sum.re[tone] = x;
        total->sum.im[tone] = y;
    }
    total->energy = 0;
    for (int i = 0; i < count; i++)
        total->energy += parts[i]->energy;
}

/// No tone can have more energy than its window, so even the longest one's amplitudes fit a byte.
SC_INLINE void store(const window *restrict in, uint8_t *restrict out)
{
    const float scale = sc_tone_strength(SC_TONE_UNIT * 1e-3f, 0, in->energy);
    for (int tone = 0; tone < SC_TONES; tone++) {
        const float x = in->sum.re[tone], y = in->sum.im[tone];
        out[tone] = (uint8_t)(int)(1e3f * sqrtf((x * x + y * y) * scale) + 0.5f);
    }
}

/// A tone half way to the next is nearly whole in each brief window, and gains a known phase from
/// one to the next.
SC_INLINE void store_fine(const sc_tone_bank *bank, int64_t hop, uint8_t *restrict out)
{
    _Static_assert(SC_TONE_SPACING_HZ / 2 * SC_BIT_HOP_MS == 1000 / 8, "an eighth of a turn");
    static const float cosine[] = {1, (float)M_SQRT1_2, 0, (float)-M_SQRT1_2, -1};
    static const float sine[] = {0, (float)M_SQRT1_2, 1, (float)M_SQRT1_2, 0};
    const window *parts[BRIEFS_IN_BIT];
    for (int age = 0; age < BRIEFS_IN_BIT; age++)
        parts[age] = &bank->hopped[slot(hop + BRIEFS_IN_BIT - age, BRIEFS_IN_BIT)];
    window on, between;
    join(parts, BRIEFS_IN_BIT, &on);
    between.energy = on.energy;
#pragma omp simd
    for (int tone = 0; tone < SC_TONES; tone++) {
        float x = 0, y = 0;
        SC_UNROLLED
        for (int age = 0; age < BRIEFS_IN_BIT; age++) {
            x += parts[age]->sum.re[tone] * cosine[age] - parts[age]->sum.im[tone] * sine[age];
            y += parts[age]->sum.re[tone] * sine[age] + parts[age]->sum.im[tone] * cosine[age];
        }
        between.sum.re[tone] = x;
        between.sum.im[tone] = y;
    }
    uint8_t even[SC_TONES], odd[SC_TONES];
    store(&on, even);
    store(&between, odd);
    for (int tone = 0; tone < SC_TONES; tone++) {
        out[2 * tone] = even[tone];
        out[2 * tone + 1] = odd[tone];
    }
}

static const window *before(const window *recent, int64_t ms, int age_ms)
{
    return &recent[slot(ms - age_ms, RECENT_MS)];
}

static SC_MULTIVERSION(void, take_millisecond,
                       (sc_tone_bank * bank, const float *re, const float *im), (bank, re, im))
{
    _Static_assert(SC_BRIEF_MS == 4 + 1 && SC_PULSE_MS == SC_BRIEF_MS + 4, "as joined below");
    const int64_t ms = ++bank->now_ms;
    const size_t at = slot(ms, SC_TONE_HISTORY_MS);
    window *single = &bank->single[slot(ms, RECENT_MS)], *four = &bank->four[slot(ms, RECENT_MS)];
    correlate(bank, re, im, single);
    bank->level[at] = sqrtf(single->energy + before(bank->single, ms, 1)->energy);

    window brief, longer;
    join((const window *[]){single, before(bank->single, ms, 1), before(bank->single, ms, 2),
                            before(bank->single, ms, 3)},
         4, four);
    join((const window *[]){four, before(bank->single, ms, 4)}, 2, &brief);
    store(&brief, bank->brief[at]);
    join((const window *[]){&brief, before(bank->four, ms, SC_BRIEF_MS)}, 2, &longer);
    store(&longer, bank->pulse[at]);
    if (ms % SC_BIT_HOP_MS == 0) {
        const int64_t hop = ms / SC_BIT_HOP_MS;
        bank->hopped[slot(hop, BRIEFS_IN_BIT)] = brief;
        store_fine(bank, hop, bank->bit[slot(hop, BIT_HISTORY)]);
    }
}

void sc_tone_bank_update(sc_tone_bank *bank, const sc_baseband *signal)
{
    sc_baseband_block block;
    sc_baseband_copy(signal, bank->now_ms * SC_MS, SC_BLOCK, block.re, block.im);
    for (int at = 0; at < SC_BLOCK; at += SC_MS)
        take_millisecond(bank, block.re + at, block.im + at);
}

void sc_tone_bank_skip(sc_tone_bank *bank, int64_t to_ms)
{
    for (int64_t ms = to_ms; ms > bank->now_ms && ms > to_ms - SC_TONE_HISTORY_MS; ms--) {
        const size_t at = slot(ms, SC_TONE_HISTORY_MS);
        memset(bank->brief[at], 0, SC_TONES);
        memset(bank->pulse[at], 0, SC_TONES);
        bank->level[at] = 0;
        if (ms % SC_BIT_HOP_MS == 0)
            memset(bank->bit[slot(ms / SC_BIT_HOP_MS, BIT_HISTORY)], 0, SC_FINE_TONES);
    }
    bank->now_ms = to_ms;
}

int64_t sc_tone_bank_now_ms(const sc_tone_bank *bank)
{
    return bank->now_ms;
}

const uint8_t *sc_tone_bank_brief(const sc_tone_bank *bank, int64_t ms)
{
    return bank->brief[slot(ms, SC_TONE_HISTORY_MS)];
}

const uint8_t *sc_tone_bank_pulse(const sc_tone_bank *bank, int64_t ms)
{
    return bank->pulse[slot(ms, SC_TONE_HISTORY_MS)];
}

const uint8_t *sc_tone_bank_bits(const sc_tone_bank *bank, double middle_ms)
{
    const int64_t hop = (int64_t)((middle_ms + SC_BIT_MS / 2.0) * (1.0 / SC_BIT_HOP_MS) + 0.5);
    return bank->bit[slot(hop, BIT_HISTORY)];
}

float sc_tone_bank_bit(const sc_tone_bank *bank, double middle_ms, double hz)
{
    const int tone = sc_clamp((int)((hz - SC_LOWEST_TONE_HZ) * (2.0 / SC_TONE_SPACING_HZ) + 0.5), 0,
                              SC_FINE_TONES - 1);
    return (float)sc_tone_bank_bits(bank, middle_ms)[tone] * (1.0f / SC_TONE_UNIT);
}

float sc_tone_bank_level(const sc_tone_bank *bank, int64_t ms)
{
    return bank->level[slot(ms, SC_TONE_HISTORY_MS)];
}
