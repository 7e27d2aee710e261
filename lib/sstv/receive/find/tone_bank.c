// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/find/tone_bank.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TURN_MS = 1000 / SC_TONE_SPACING_HZ, ///< after which every tone's phase comes round again
    RECENT_MS = 32,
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
    tones within_ms[SC_MS], at_ms[TURN_MS];
    window single[RECENT_MS], brief_sum[RECENT_MS];
    _Alignas(64) uint8_t brief[SC_TONE_HISTORY_MS][SC_TONES], pulse[SC_TONE_HISTORY_MS][SC_TONES];
    uint8_t bit[BIT_HISTORY][SC_TONES];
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
    for (int i = 0; i < SC_MS; i++)
        set_phases(&bank->within_ms[i], (double)i / SC_DISCRIMINATED_RATE_HZ);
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

SC_INLINE void correlate(const sc_tone_bank *bank, const float *re, const float *im,
                         window *restrict out)
{
    const tones *turn = &bank->at_ms[slot(bank->now_ms, TURN_MS)];
#pragma omp simd
    for (int tone = 0; tone < SC_TONES; tone++) {
        float x = 0, y = 0;
#pragma GCC unroll 8
        for (int i = 0; i < SC_MS; i++) {
            x += re[i] * bank->within_ms[i].re[tone] - im[i] * bank->within_ms[i].im[tone];
            y += re[i] * bank->within_ms[i].im[tone] + im[i] * bank->within_ms[i].re[tone];
        }
        out->sum.re[tone] = x * turn->re[tone] - y * turn->im[tone];
        out->sum.im[tone] = x * turn->im[tone] + y * turn->re[tone];
    }
    out->energy = 0;
    for (int i = 0; i < SC_MS; i++)
        out->energy += re[i] * re[i] + im[i] * im[i];
}

/// Adds `count` windows that end `step_ms` apart, the latest of them at `ms`.
SC_INLINE void gather(window *restrict total, const window *restrict recent, int64_t ms, int count,
                      int step_ms)
{
    for (int i = 0; i < count; i++) {
        const window *part = &recent[slot(ms - i * step_ms, RECENT_MS)];
        for (int tone = 0; tone < SC_TONES; tone++) {
            total->sum.re[tone] += part->sum.re[tone];
            total->sum.im[tone] += part->sum.im[tone];
        }
        total->energy += part->energy;
    }
}

SC_INLINE void store(const window *restrict in, uint8_t *restrict out)
{
    const float scale = sc_tone_strength(SC_TONE_UNIT * 1e-3f, 0, in->energy);
    for (int tone = 0; tone < SC_TONES; tone++) {
        const float x = in->sum.re[tone], y = in->sum.im[tone];
        out[tone] = (uint8_t)sc_byte(1e3f * sqrtf((x * x + y * y) * scale));
    }
}

SC_VECTORISED static void take_millisecond(sc_tone_bank *bank, const float *re, const float *im)
{
    const int64_t ms = ++bank->now_ms;
    const size_t at = slot(ms, SC_TONE_HISTORY_MS);
    window *single = &bank->single[slot(ms, RECENT_MS)];
    correlate(bank, re, im, single);
    bank->level[at] = sqrtf(single->energy + bank->single[slot(ms - 1, RECENT_MS)].energy);

    window total = {0};
    gather(&total, bank->single, ms, SC_BRIEF_MS, 1);
    bank->brief_sum[slot(ms, RECENT_MS)] = total;
    store(&total, bank->brief[at]);
    gather(&total, bank->single, ms - SC_BRIEF_MS, SC_PULSE_MS - SC_BRIEF_MS, 1);
    store(&total, bank->pulse[at]);
    if (ms % SC_BIT_HOP_MS == 0) {
        total = (window){0};
        gather(&total, bank->brief_sum, ms, SC_BIT_MS / SC_BRIEF_MS, SC_BRIEF_MS);
        store(&total, bank->bit[slot(ms / SC_BIT_HOP_MS, BIT_HISTORY)]);
    }
}

void sc_tone_bank_update(sc_tone_bank *bank, const sc_baseband *signal)
{
    const int64_t end = signal->end - signal->first;
    for (int64_t at = end - SC_BLOCK; at < end; at += SC_MS)
        take_millisecond(bank, signal->re + at, signal->im + at);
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

float sc_tone_bank_bit(const sc_tone_bank *bank, double middle_ms, double hz)
{
    const int64_t hop = (int64_t)((middle_ms + SC_BIT_MS / 2.0) * (1.0 / SC_BIT_HOP_MS) + 0.5);
    const int tone = sc_clamp(sc_tone_at(hz), 0, SC_TONES - 1);
    return (float)bank->bit[slot(hop, BIT_HISTORY)][tone] * (1.0f / SC_TONE_UNIT);
}

float sc_tone_bank_level(const sc_tone_bank *bank, int64_t ms)
{
    return bank->level[slot(ms, SC_TONE_HISTORY_MS)];
}
