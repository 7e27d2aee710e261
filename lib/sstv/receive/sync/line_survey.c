// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/line_survey.h"

#include "base/number.h"
#include "sstv/receive/sync/sync_evidence.h"
#include "sstv/receive/sync/sync_pulse.h"

#include <math.h>
#include <stdlib.h>

enum {
    /// Shorter than any mode's pulse, so that the end of each one matches it.
    PROBE = 9 * SC_MS / 2,
    /// The evidence is kept to the nearest millisecond, and widened by as much either way.
    BIN = SC_MS,
    MOST_BINS = SC_SURVEY_S * 1000,
    /// How far from its place the first pulse may lie: some programs leave out Scottie's lead.
    MOST_DELAY_MS = 16,
    MOST_PULSES = 256,
};

/// In units of evidence: what the pulses must score for anything to be changed, and the doubt in a
/// score, as a constant and as a share of it.
static const double least_evidence = 24, evidence_doubt = 6, evidence_doubt_share = 0.1;

/// Pulses stand out. If the evidence is as good for over this share of the time, the sync tone is
/// only a steady tone, or one of a picture that has another tuning.
static const double most_crowding = 0.15;

/// The costs of an explanation, as negative logs of its odds: another mode than the header's, each
/// of the first few wrong bits, a mode that is seldom heard and was not named, a clock at the end
/// of its tolerance, a sloppy sender, and the most that a pulse's length may count for.
static const double other_mode_cost = 4, wrong_bit_cost = 0.7, rare_mode_cost = 9, clock_cost = 4.5,
                    sloppy_cost = 6.5, most_length_cost = 8;
enum { COUNTED_WRONG_BITS = 3 };

typedef struct {
    const sc_baseband *signal;
    const sc_line_start *start;
    int bins;
    float evidence[MOST_BINS]; ///< that a pulse ended in each millisecond after the header
} survey;

typedef struct {
    const sc_sstv_mode *mode;
    double period, first_end; ///< in samples; the end is counted from the header's
    double evidence;
} comb;

static void gather_evidence(survey *s)
{
    enum { AT_ONCE = 1000, EACH = BIN / SC_CELL };
    sc_rhythm probe = sc_rhythm_of(s->start->mode);
    probe.sync_length = PROBE;
    const double heard = (double)s->signal->end - s->start->header_end - SC_EVIDENCE_REACH;
    s->bins = (int)fmin(heard / BIN, MOST_BINS);
    for (int done = 0; done < s->bins; done += AT_ONCE) {
        float cells[(AT_ONCE + 1) * EACH + 1];
        const int64_t first = llround(s->start->header_end) + (done - 1) * BIN - PROBE;
        sc_sync_evidence(s->signal, &probe, s->start->offset_hz, first, (AT_ONCE + 1) * EACH + 1,
                         cells);
        for (int i = 0; i < sc_min(AT_ONCE, s->bins - done); i++) {
            float most = cells[i * EACH];
            for (int k = 1; k <= 2 * EACH; k++)
                most = fmaxf(most, cells[i * EACH + k]);
            s->evidence[done + i] = most;
        }
    }
}

/// Tries every delay of the first pulse.
static void try_period(const survey *s, const sc_rhythm *rhythm, double period, comb *best)
{
    enum { DELAYS = 2 * MOST_DELAY_MS };
    const double first_end = best->mode->lead_sync_ms * SC_MS + rhythm->sync_length +
                             rhythm->sync_start * period / rhythm->period;
    float sum[DELAYS] = {0};
    // The first pulse of most modes runs on from the header's stop bit, and shows nothing.
    int at = (int)((first_end + (rhythm->sync_start > 0 ? 0 : period)) / BIN + 0.5) - MOST_DELAY_MS;
    for (int line = rhythm->sync_start > 0 ? 1 : 2; at + DELAYS <= s->bins; line++) {
        for (int i = 0; i < DELAYS; i++)
            sum[i] += s->evidence[at + i];
        at = (int)((first_end + line * period) / BIN + 0.5) - MOST_DELAY_MS;
    }
    for (int i = 0; i < DELAYS; i++)
        if (sum[i] > best->evidence)
            *best = (comb){best->mode, period, first_end + (i - MOST_DELAY_MS) * BIN, sum[i]};
}

static double speed_of(const survey *s)
{
    return sc_rhythm_of(s->start->mode).period / s->start->expected_period;
}

static comb best_comb(const survey *s, const sc_sstv_mode *mode)
{
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    const double expected = rhythm.period / speed_of(s);
    const double slack = mode == s->start->mode ? SC_MOST_PIXEL_ERROR : rhythm.tolerance;
    const double pause = mode == s->start->mode ? SC_LONGEST_PAUSE : 0;
    const double shortest = fmin(expected, rhythm.period) * (1 - slack);
    const double longest = fmax(expected, rhythm.period) + fmax(slack * expected, pause);
    const double step = expected / s->bins;
    comb best = {mode, expected, 0, -INFINITY};
    for (int i = 0; shortest + i * step <= longest; i++)
        try_period(s, &rhythm, shortest + i * step, &best);
    return best;
}

/// Times each pulse of the comb more closely, which gives the period and the pulses' length.
static double measure(const survey *s, comb *c)
{
    double ends[MOST_PULSES];
    int count = 0;
    for (int line = 1; count < MOST_PULSES && c->first_end + line * c->period < s->bins * BIN;
         line++)
        ends[count++] = s->start->header_end + c->first_end + line * c->period;
    const double sync_hz = sc_rhythm_of(c->mode).sync_hz + s->start->offset_hz;
    const sc_sstv_band *band = c->mode->band;
    const double threshold_hz = sync_hz + (band->black - band->sync) / 2;
    const int half = count / 2;
    if (half > 0) {
        const double early = sc_pulse_span_of(s->signal, ends, half, threshold_hz).end;
        const double late =
            sc_pulse_span_of(s->signal, ends + count - half, half, threshold_hz).end;
        c->period += (late - early) / (count - half);
    }
    return sc_pulse_span_of(s->signal, ends, count, threshold_hz).length;
}

static double clock_error(const survey *s, const comb *c)
{
    const double speed = sc_rhythm_of(c->mode).period / c->period;
    return fmin(fabs(speed - 1), fabs(speed / speed_of(s) - 1));
}

static double cost_of(const survey *s, const comb *c, double pulse_length)
{
    const sc_rhythm rhythm = sc_rhythm_of(c->mode);
    const bool named = sc_sstv_mode_with_code(c->mode->header, s->start->code) == c->mode;
    const int wrong_bits =
        sc_min(__builtin_popcount(c->mode->code ^ s->start->code), COUNTED_WRONG_BITS);
    const double misfit = sc_pulse_length_misfit(pulse_length * speed_of(s), rhythm.sync_length);
    return (named ? 0 : other_mode_cost + wrong_bit_cost * wrong_bits) +
           (sc_mode_is_rare(c->mode) && !named ? rare_mode_cost : 0) +
           fmin(clock_cost * sqrt(clock_error(s, c) / rhythm.tolerance), sloppy_cost) +
           fmin(misfit * misfit / 2, most_length_cost);
}

static bool could_follow(const sc_sstv_mode *mode, const sc_line_start *start)
{
    return mode->code && mode->header != SC_SSTV_AVT && mode->band == start->mode->band;
}

static comb explain(const survey *s, bool keep_mode)
{
    comb combs[SC_SSTV_RECEIVED_COUNT], best = {0};
    int count = 0;
    double most = 0, least_cost = INFINITY;
    for (int i = 0; i < SC_SSTV_RECEIVED_COUNT; i++) {
        const sc_sstv_mode *mode = sc_sstv_received_mode(i);
        if (mode != s->start->mode && (keep_mode || !could_follow(mode, s->start)))
            continue;
        combs[count] = best_comb(s, mode);
        most = fmax(most, combs[count++].evidence);
    }
    for (int i = 0; most > least_evidence && i < count; i++) {
        if (combs[i].evidence < most * (1 - evidence_doubt_share) - evidence_doubt)
            continue;
        const double length = measure(s, &combs[i]), cost = cost_of(s, &combs[i], length);
        if (cost < least_cost) {
            least_cost = cost;
            best = combs[i];
        }
    }
    return best;
}

/// The share of the time for which the evidence is as good as that of the comb's average pulse.
static double crowding(const survey *s, const comb *c)
{
    const double average = c->evidence * c->period / (s->bins * BIN);
    int count = 0;
    for (int i = 0; i < s->bins; i++)
        count += s->evidence[i] >= average;
    return (double)count / s->bins;
}

sc_survey_result sc_survey_lines(const sc_baseband *signal, bool keep_mode, sc_line_start *start)
{
    const sc_rhythm named = sc_rhythm_of(start->mode);
    if (named.sync_length == 0 || named.am)
        return SC_LINES_AGREE;
    survey s = {.signal = signal, .start = start};
    gather_evidence(&s);
    const comb best = s.bins > 0 ? explain(&s, keep_mode) : (comb){0};
    if (!best.mode || crowding(&s, &best) > most_crowding)
        return SC_TOO_FEW_PULSES;
    if (best.mode == start->mode &&
        fabs(best.period / start->expected_period - 1) < named.tolerance / 2)
        return SC_LINES_AGREE;
    start->manner.overruled =
        !keep_mode && sc_sstv_mode_with_code(best.mode->header, start->code) != best.mode;
    start->mode = best.mode;
    start->period = start->expected_period = best.period;
    start->time = start->header_end + best.first_end - sc_rhythm_of(best.mode).sync_length;
    return SC_LINES_DIFFER;
}
