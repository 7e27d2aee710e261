// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/avt_clock.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum {
    BITS = SC_AVT_WORD_COUNT * SC_AVT_WORD_BITS,
    BIT = 78, ///< the whole samples in one
    TONES = 3,
    MARGIN_MS = 120,
};

static const double tone_hz[TONES] = {SC_AVT_ONE_HZ, SC_VIS_LEADER_HZ, SC_AVT_ZERO_HZ};
static const double countdown_ms = BITS * SC_AVT_BIT_MS;

typedef struct {
    /// For each tone and sample: the bit that ends there, with its phase taken at that end.
    float complex *before[TONES];
    float complex over_bit[TONES]; ///< takes such a phase back to the bit's start
    int count;
    int tone[BITS];
} countdown;

typedef struct {
    double start, length, score;
} fit;

static double vis_ms(const sc_sstv_mode *mode)
{
    return (sc_sstv_header_ms(mode) - countdown_ms) / SC_AVT_VIS_COUNT;
}

double sc_avt_wait_ms(const sc_sstv_mode *mode)
{
    return (SC_AVT_VIS_COUNT - 1) * vis_ms(mode) + countdown_ms + MARGIN_MS;
}

static void correlate(countdown *c, const sc_baseband *signal, int64_t first, double offset_hz)
{
    for (int tone = 0; tone < TONES; tone++) {
        const double step =
            2 * M_PI * (tone_hz[tone] + offset_hz - SC_CENTRE_HZ) / SC_BASEBAND_RATE_HZ;
        const double complex turn = cexp(I * step), over_bit = cexp(I * step * BIT);
        double complex sum = 0;
        for (int i = 0; i < c->count; i++) {
            const int64_t at = first - signal->first + i;
            c->before[tone][i] = (float complex)sum;
            sum += signal->re[at] + I * signal->im[at];
            if (i >= BIT)
                sum -= (signal->re[at - BIT] + I * signal->im[at - BIT]) * over_bit;
            sum *= turn;
        }
        c->over_bit[tone] = (float complex)conj(over_bit);
    }
}

/// The phase is continuous, so the bits either side of a change of tone agree only at its true
/// time.
static double score(const countdown *c, double start, double length, int stride)
{
    double sum = 0;
    for (int bit = 1; bit < BITS; bit += stride) {
        const int from = c->tone[bit - 1], to = c->tone[bit];
        const double time = start + length * bit / BITS;
        const int at = (int)(time + 0.5);
        if (from == to || at < 0 || at + BIT >= c->count)
            continue;
        const float angle =
            (float)(2 * M_PI * (tone_hz[to] - tone_hz[from]) * (time - at) / SC_BASEBAND_RATE_HZ);
        const float complex both = c->before[from][at] + c->before[to][at + BIT] * c->over_bit[to] *
                                                             (1 - angle * angle / 2 + I * angle);
        sum += crealf(both) * crealf(both) + cimagf(both) * cimagf(both);
    }
    return sum;
}

static void consider(const countdown *c, double start, double length, int stride, fit *best)
{
    const double found = score(c, start, length, stride);
    if (found > best->score)
        *best = (fit){start, length, found};
}

static fit search(const countdown *c, const sc_sstv_mode *mode)
{
    const double nominal = countdown_ms * SC_MS, tolerance = sc_rhythm_of(mode).tolerance;
    const int reach = (int)(tolerance * nominal), late = 8 * SC_MS;
    fit best = {0};
    for (int stretch = -reach; stretch <= reach; stretch += 6)
        for (int vis = 0; vis < SC_AVT_VIS_COUNT; vis++)
            for (int error = -late; error <= late; error += 4)
                consider(c,
                         MARGIN_MS * SC_MS + error +
                             vis * vis_ms(mode) * SC_MS * (1 + stretch / nominal),
                         nominal + stretch, 3, &best);
    best.score = 0;
    for (int round = 0; round < 20; round++) {
        const double step = 4 * pow(0.7, round);
        const fit centre = best;
        for (int i = -1; i <= 1; i++)
            for (int j = -1; j <= 1; j++)
                consider(c, centre.start + i * step, centre.length + (j - i) * step, 1, &best);
    }
    return best;
}

bool sc_avt_lock(const sc_baseband *signal, const sc_header *header, sc_line_start *start)
{
    const int64_t first = llround((header->end_ms - MARGIN_MS) * SC_MS);
    countdown c = {.count = (int)(signal->end - first)};
    float complex *memory =
        first >= signal->first ? malloc(TONES * (size_t)c.count * sizeof *memory) : NULL;
    if (!memory)
        return false;
    sc_sstv_tones tones = {0};
    sc_sstv_add_header(&tones, header->mode);
    for (int tone = 0; tone < TONES; tone++) {
        c.before[tone] = memory + (size_t)tone * c.count;
        for (int bit = 0; bit < BITS; bit++)
            if (tones.tone[tones.count - BITS + bit].hz == tone_hz[tone])
                c.tone[bit] = tone;
    }
    correlate(&c, signal, first, header->offset_hz);
    const fit best = search(&c, header->mode);
    // Half a bit out, and in the wrong place among the bits, the score is that of chance.
    const double astray = score(&c, best.start + 5.5 * BIT, best.length, 1);
    free(memory);
    *start = (sc_line_start){
        .mode = header->mode,
        .time = (double)first + best.start + best.length,
        .period = sc_rhythm_of(header->mode).period * best.length / (countdown_ms * SC_MS),
        .offset_hz = header->offset_hz,
        .anchored = true,
    };
    return best.score > 2 * astray;
}
