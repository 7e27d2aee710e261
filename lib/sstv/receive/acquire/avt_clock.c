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

static const double vis_ms =
    2 * SC_VIS_LEADER_MS + SC_VIS_BREAK_MS + (SC_VIS_BITS + 2) * SC_VIS_BIT_MS;

/// Where a countdown is looked for, in samples: how late a VIS may have been read, the steps of the
/// coarse search in that and in the length, and the stride of the bits that it looks at.
enum { MOST_LATENESS = 8 * SC_MS, LATENESS_STEP = 4, LENGTH_STEP = 6, COARSE_STRIDE = 3 };

/// The fine search takes so many steps, each this share of the last.
enum { FINE_ROUNDS = 20 };
static const double fine_step_ratio = 0.7;

/// Half a bit out, and in the wrong place among the bits, the score is that of chance. A countdown
/// scores at least so many times that.
static const double astray_bits = 5.5, least_over_chance = 2;

double sc_avt_wait_ms(const sc_header *header)
{
    return ((SC_AVT_VIS_COUNT - 1) * vis_ms + countdown_ms) / header->tuning.speed + MARGIN_MS;
}

/// The top three bits of each byte name the mode, and programs differ on them.
static bool names_the_mode(int bit)
{
    const int place = bit % SC_AVT_WORD_BITS;
    return place > 0 && (place - 1) % 8 < 3;
}

static void correlate(countdown *c, const sc_baseband *signal, int64_t first, sc_tuning tuning)
{
    const double complex unit = signal->mirrored ? -I : I;
    for (int tone = 0; tone < TONES; tone++) {
        const double step =
            2 * M_PI * (sc_heard_hz(tuning, tone_hz[tone]) - SC_CENTRE_HZ) / SC_BASEBAND_RATE_HZ;
        const double complex turn = cexp(I * step), over_bit = cexp(I * step * BIT);
        double complex sum = 0;
        for (int i = 0; i < c->count; i++) {
            const int64_t at = first - signal->first + i;
            c->before[tone][i] = (float complex)sum;
            sum += signal->re[at] + unit * signal->im[at];
            if (i >= BIT)
                sum -= (signal->re[at - BIT] + unit * signal->im[at - BIT]) * over_bit;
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
        if (from == to || names_the_mode(bit) || names_the_mode(bit - 1) || at < 0 ||
            at + BIT >= c->count)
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

static fit search(const countdown *c, const sc_header *header)
{
    const double proper = countdown_ms * SC_MS, nominal = proper / header->tuning.speed;
    const int reach = (int)(sc_rhythm_of(header->mode).tolerance * nominal);
    fit best = {0};
    for (int stretch = -reach; stretch <= reach; stretch += LENGTH_STEP)
        for (int vis = 0; vis < SC_AVT_VIS_COUNT; vis++)
            for (int error = -MOST_LATENESS; error <= MOST_LATENESS; error += LATENESS_STEP)
                consider(c,
                         MARGIN_MS * SC_MS + error +
                             vis * vis_ms * SC_MS * (nominal + stretch) / proper,
                         nominal + stretch, COARSE_STRIDE, &best);
    best.score = 0;
    for (int round = 0; round < FINE_ROUNDS; round++) {
        const double step = LATENESS_STEP * pow(fine_step_ratio, round);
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
    correlate(&c, signal, first, header->tuning);
    const fit best = search(&c, header);
    const double astray = score(&c, best.start + astray_bits * BIT, best.length, 1);
    free(memory);
    const double stretch = best.length / (countdown_ms * SC_MS);
    start->time = start->header_end = (double)first + best.start + best.length;
    start->period = start->expected_period = sc_rhythm_of(header->mode).period * stretch;
    start->earliest = start->time - sc_sstv_header_ms(header->mode) * SC_MS * stretch;
    start->doubtful = false;
    return best.score > least_over_chance * astray;
}
