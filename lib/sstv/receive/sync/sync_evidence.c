// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/sync_evidence.h"

#include "base/number.h"
#include "kernels/baseband.h"
#include "kernels/support/multiversion.h"

#include <math.h>

enum {
    ROOM = SC_MOST_CELLS + SC_EVIDENCE_REACH / SC_CELL,
    /// A longer pulse is matched in two pieces, so that a tuning error cannot cancel it.
    LONGEST_PIECE = 11 * SC_MS,
};

typedef struct {
    float re[ROOM], im[ROOM], energy[ROOM];
} cells;

static void sum_cells(const sc_baseband *signal, int64_t start, int count, double hz, cells *out)
{
    _Static_assert(SC_CELL == 4, "as the kernel sums them");
    enum { AT_ONCE = SC_MAX_SPAN / SC_CELL };
    float re[SC_MAX_SPAN], im[SC_MAX_SPAN];
    // The mixer starts afresh with each span, so its phase is carried over here.
    for (int done = 0; done < count; done += AT_ONCE) {
        const int now = sc_min(AT_ONCE, count - done);
        const double angle = 2 * M_PI * (SC_CENTRE_HZ - hz) * done * SC_CELL / SC_BASEBAND_RATE_HZ;
        const float turn[] = {(float)cos(angle), (float)sin(angle)};
        sc_baseband_mix(signal, start + done * SC_CELL, now * SC_CELL, hz, re, im);
        sc_sum_fours(re, im, turn, out->re + done, out->im + done, out->energy + done, (size_t)now);
    }
}

SC_INLINE void sum_windows(const float *restrict in, int length, int count, float *restrict out)
{
    for (int i = 0; i < count; i++)
        out[i] = in[i];
    for (int k = 1; k < length; k++)
        for (int i = 0; i < count; i++)
            out[i] += in[i + k];
}

/// No one line may count for enough to move the picture: a score is held above the least, and
/// beyond the knee it grows by only this share.
static const float least_score = -3, knee_score = 5, share_beyond_knee = 0.25f;

/// A tone's log likelihood ratio is about linear in its amplitude over the noise's. The line is
/// that for a pulse 5 dB under the noise. No strength counts for more than the most in the mean,
/// and an amplitude beyond the noise's own peaks just after the pulse counts against it, by this
/// weight.
static const float tone_slope = 3.46f, tone_offset = 4.6f, most_noise_strength = 4,
                   noise_peak = 1.6f, lasting_weight = 2;

/// The like lines for an AM pulse's share of the line's peak, and for the coherence of a signal
/// with no pulses, whose offset is a little more than noise has.
static const float level_slope = 16, level_offset = 3.5f;
static const double coherence_slope = 150, coherence_offset = 0.045;

SC_INLINE float limited(float score)
{
    return score > knee_score    ? knee_score + (score - knee_score) * share_beyond_knee
           : score > least_score ? score
                                 : least_score;
}

static SC_MULTIVERSION(void, score_tone,
                       (const cells *in, int length, int pieces, int count, float *restrict scores),
                       (in, length, pieces, count, scores))
{
    cells sum;
    float amplitude[ROOM], mean = 0;
    const int reach = count + pieces * length;
    sum_windows(in->re, length, reach, sum.re);
    sum_windows(in->im, length, reach, sum.im);
    sum_windows(in->energy, length, reach, sum.energy);
#pragma omp simd reduction(+ : mean)
    for (int i = 0; i < reach; i++) {
        const float strength = sc_tone_strength(sum.re[i], sum.im[i], sum.energy[i]);
        amplitude[i] = sqrtf(strength);
        mean += (strength < most_noise_strength ? strength : most_noise_strength) / (float)reach;
    }
    // Noise that is narrower or redder than expected puts more at the sync tone.
    const float scale = 1 / sqrtf(mean > 1 ? mean : 1);
    const float *last = amplitude + (pieces - 1) * length, *after = last + length;
    for (int i = 0; i < count; i++) {
        // A tone that goes on is not a pulse.
        const float excess = sc_clampf(scale * after[i] - noise_peak, 0, INFINITY);
        const float height = scale * (amplitude[i] + last[i]) / 2 - lasting_weight * excess;
        scores[i] = limited((float)pieces * (tone_slope * height - tone_offset));
    }
}

static void score_level(const cells *in, int length, int count, float *scores)
{
    float peak = 1e-30f, mean = 0;
    sum_windows(in->energy, length, count, scores);
    for (int i = 0; i < count; i++) {
        scores[i] = sqrtf(scores[i]);
        peak = fmaxf(peak, scores[i]);
        mean += scores[i] / (float)count;
    }
    for (int i = 0; i < count; i++)
        scores[i] = limited(level_slope * (scores[i] - mean) / peak - level_offset);
}

/// With no pulses, all that shows is whether there is a signal: it keeps its phase for a
/// millisecond, and noise does not.
static void score_presence(const cells *in, int count, float *scores)
{
    enum { WINDOW = 16 * SC_MS / SC_CELL, LAG = 2 * SC_MS / SC_CELL };
    double coherence = 0;
    for (int i = 0; i < count; i += WINDOW) {
        const sc_complex lagged = sc_lag_product(in->re + i, in->im + i, WINDOW, LAG);
        const double energy = sc_lag_product(in->re + i, in->im + i, WINDOW + LAG, 0).re + 1e-30;
        coherence += pow(hypot(lagged.re, lagged.im) / energy, 2) * WINDOW / count;
    }
    for (int i = 0; i < count; i++)
        scores[i] = limited((float)(coherence_slope * (coherence - coherence_offset)));
}

void sc_sync_evidence(const sc_baseband *signal, const sc_rhythm *rhythm, double offset_hz,
                      int64_t start, int count, float *scores)
{
    cells in = {0};
    const double hz = rhythm->sync_length > 0 ? rhythm->sync_hz : SC_CENTRE_HZ;
    sum_cells(signal, start, count + SC_EVIDENCE_REACH / SC_CELL, hz + offset_hz, &in);
    const int pieces = rhythm->sync_length > LONGEST_PIECE ? 2 : 1;
    const int length = (int)lround(rhythm->sync_length / pieces / SC_CELL);
    if (length == 0)
        score_presence(&in, count, scores);
    else if (rhythm->am)
        score_level(&in, length, count, scores);
    else
        score_tone(&in, length, pieces, count, scores);
}
