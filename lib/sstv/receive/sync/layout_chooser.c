// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/layout_chooser.h"

#include "base/number.h"
#include "dsp/atrous.h"
#include "kernels/discriminator.h"

#include <math.h>

enum {
    MOST_LINES = 40, ///< that are looked at
    POINTS = 400,    ///< along each scan
    /// So many more at each end take in the steps to the tones beside it, which are edges too.
    OVERHANG = 8,
    PROFILE = POINTS + 2 * OVERHANG,
    MOST_SCANS = 4,
};

/// Layouts that differ by less than this, in samples, give the same picture.
static const double least_difference = 0.15 * SC_MS;

/// Another layout must raise the planes' correlation by so much, and by so many standard errors.
static const double least_gain = 0.01, least_significance = 3.5;

/// The standard deviations of a header's pitch, and of the tuning of a signal that has come through
/// FM or a wire. The most that the tuning can say, since one from SSB may have any, and the cost of
/// wrong pixels beside that of a clock within its tolerance, are negative logs of odds.
static const double pitch_deviation = 0.003, tuning_deviation_hz = 6, most_tuning_cost = 3,
                    sloppy_cost = 4;

/// A pause in a line of one scan shows as a tail that wavers no more than the pulse does, to within
/// this factor.
static const double flat_ratio = 1.4;

/// A shorter tone, in samples, is lost between its neighbours.
static const double least_tone = 3 * SC_MS;

/// How fast the tone changes at each point of a scan.
static void find_edges(const sc_baseband *signal, double start, double length, float edges[PROFILE])
{
    float re[SC_MAX_SPAN], im[SC_MAX_SPAN], turns[SC_MAX_SPAN];
    const double step = length / POINTS;
    const int count = sc_min((int)((PROFILE + 1) * step) + 3, SC_MAX_SPAN);
    const double first = floor(start - (OVERHANG + 0.5) * step - 0.5);
    sc_baseband_copy(signal, (int64_t)first, count, re, im);
    sc_discriminate(re + 1, im + 1, turns, (size_t)count - 1);
    // The phase, which can be read between the samples and across any number of them.
    float *phase = re, tone[PROFILE + 1];
    phase[0] = 0;
    for (int i = 1; i < count; i++)
        phase[i] = phase[i - 1] + turns[i - 1];
    float last = 0;
    for (int i = -1; i <= PROFILE; i++) {
        const float at = sc_clampf((float)(start - first + (i + 0.5 - OVERHANG) * step), 0,
                                   (float)count - 1.01f);
        const float now =
            phase[(int)at] + (at - floorf(at)) * (phase[(int)at + 1] - phase[(int)at]);
        tone[sc_max(i, 0)] = now - last;
        last = now;
    }
    sc_atrous_smooth(tone, PROFILE + 1, 0, step < SC_MS / 2.0 ? 2 : 1, tone);
    for (int i = 0; i < PROFILE; i++)
        edges[i] = sqrtf(fabsf(tone[i + 1] - tone[i])); // the root keeps one step from ruling
}

static double correlation(const float *a, const float *b)
{
    double sum_a = 0, sum_b = 0, aa = 0, bb = 0, ab = 0;
    for (int i = 0; i < PROFILE; i++) {
        sum_a += a[i];
        sum_b += b[i];
        aa += a[i] * a[i];
        bb += b[i] * b[i];
        ab += a[i] * b[i];
    }
    return (ab - sum_a * sum_b / PROFILE) /
           sqrt(fmax((aa - sum_a * sum_a / PROFILE) * (bb - sum_b * sum_b / PROFILE), 1e-20));
}

/// For the cycle that begins at `line`: the mean correlation of the edges in each two scans, and
/// the mean share of the signal that each separator explains.
static double registration(const sc_time_base *base, const sc_line_layout *layout,
                           const sc_baseband *signal, int line)
{
    const sc_rhythm rhythm = sc_layout_rhythm(layout);
    const double speed = base->period / rhythm.period;
    float edges[MOST_SCANS][PROFILE];
    double sum = 0, separators = 0;
    int scans = 0, tones = 0;
    for (int s = 0; s < layout->mode->segment_count && scans < MOST_SCANS; s++) {
        const sc_sstv_segment *segment = &layout->mode->segments[s];
        const sc_segment_place place = sc_layout_place(layout, s);
        const bool from_last = place.after < 0 && layout->pause_place == SC_PAUSE_BEFORE_PULSE;
        const double pulse = from_last ? base->line[line - 1].time + base->period
                                       : base->line[line + place.line].time;
        if (segment->kind == SC_SSTV_TONE && place.length >= least_tone) {
            separators += sc_baseband_tone(signal, pulse + place.after * speed, (int)place.length,
                                           segment->hz + base->line[line].offset_hz) /
                          sc_tone_strength((float)place.length, 0, (float)place.length);
            tones++;
        }
        if (segment->kind != SC_SSTV_SCAN)
            continue;
        find_edges(signal, pulse + place.after * speed, place.length * speed, edges[scans]);
        for (int other = 0; other < scans; other++)
            sum += correlation(edges[other], edges[scans]);
        scans++;
    }
    return 2 * sum / sc_max(scans * (scans - 1), 1) + separators / sc_max(tones, 1);
}

/// The first lines of some cycles, spread over the picture, that were heard whole.
static int pick_lines(const sc_time_base *base, int lines[MOST_LINES])
{
    const int each = base->rhythm.lines_per_cycle;
    const int step = each * ((base->end - base->first) / each / MOST_LINES + 1);
    int count = 0;
    for (int line = (base->first / each + 1) * each; line + each < base->end && count < MOST_LINES;
         line += step)
        if (base->line[line - 1].heard && base->line[line].heard && base->line[line + each].heard)
            lines[count++] = line;
    return count;
}

static bool registers_better(const sc_time_base *base, const sc_baseband *signal,
                             const sc_line_layout *layout, const sc_line_layout *other)
{
    int lines[MOST_LINES];
    const int count = pick_lines(base, lines);
    double sum = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        const double gain = registration(base, layout, signal, lines[i]) -
                            registration(base, other, signal, lines[i]);
        sum += gain;
        squares += gain * gain;
    }
    return count > 2 && sum > least_gain * count &&
           sum > least_significance * sqrt(fmax(squares - sum * sum / count, 0));
}

static bool has_flat_tail(const sc_time_base *base, const sc_baseband *signal, double pause)
{
    int lines[MOST_LINES];
    const int count = pick_lines(base, lines);
    // The pulse that follows, and the pixels before, reach a little way into the pause.
    const int margin = (int)(1.5 * SC_MS / base->period * POINTS) + 1;
    const int tail = (int)(pause / base->period * POINTS) - 2 * margin,
              end = OVERHANG + POINTS - margin;
    const int pulse = (int)(base->rhythm.sync_length / base->period * POINTS) - 2 * margin;
    double in_tail = 0, in_pulse = 0;
    for (int i = 0; i < count; i++) {
        float edges[PROFILE];
        find_edges(signal, base->line[lines[i]].time, base->period, edges);
        for (int k = 1; k <= tail; k++)
            in_tail += pow(edges[end - k], 2) / tail;
        for (int k = 0; k < pulse; k++)
            in_pulse += pow(edges[OVERHANG + margin + k], 2) / pulse;
    }
    return tail > 0 && in_tail < flat_ratio * in_pulse;
}

/// Whether the tones are those of a right clock, and not those of one that would make these lines.
static bool tones_deny_clock(const sc_time_base *base)
{
    const double speed = base->rhythm.period / base->period;
    double as_clock = fabs(speed - 1) < base->rhythm.tolerance ? 0 : sloppy_cost - 1,
           as_right = sloppy_cost;
    if (base->manner.pitch > 0 && base->mode->header != SC_SSTV_NARROW) {
        as_clock += pow((base->manner.pitch - speed) / pitch_deviation, 2) / 2;
        as_right += pow((base->manner.pitch - 1) / pitch_deviation, 2) / 2;
    }
    const double offset_hz = sc_time_base_offset_hz(base);
    const double heard_hz = offset_hz + base->rhythm.sync_hz * (speed - 1);
    as_clock += fmin(pow(offset_hz / tuning_deviation_hz, 2) / 2, most_tuning_cost);
    as_right += fmin(pow(heard_hz / tuning_deviation_hz, 2) / 2, most_tuning_cost);
    return as_right < as_clock;
}

static double pulse_length(const sc_time_base *base, const sc_baseband *signal)
{
    const sc_sstv_band *band = base->mode->band;
    double ends[SC_MAX_LINES];
    for (int i = base->first; i < base->end; i++)
        ends[i - base->first] = base->line[i].time + base->rhythm.sync_length;
    const double sync_hz =
        band->sync * base->rhythm.period / base->period + sc_time_base_offset_hz(base);
    return sc_pulse_span_of(signal, ends, base->end - base->first,
                            sync_hz + 0.6 * (band->black - band->sync))
        .length;
}

/// A dialect has another pulse, another period, or else other scans.
static const sc_sstv_mode *choose_dialect(const sc_time_base *base, const sc_baseband *signal)
{
    const sc_sstv_mode *dialect = sc_sstv_mode_dialect(base->mode);
    if (!dialect || dialect->height != base->mode->height || dialect == base->mode)
        return base->mode;
    const sc_rhythm ours = base->rhythm, theirs = sc_rhythm_of(dialect);
    const sc_line_layout layout = sc_proper_layout(dialect);
    bool nearer = false;
    if (fabs(theirs.sync_length - ours.sync_length) > SC_MS / 2.0)
        nearer = (pulse_length(base, signal) - ours.sync_length) /
                     (theirs.sync_length - ours.sync_length) >
                 0.5;
    else if (fabs(theirs.period / ours.period - 1) > 0.01)
        nearer = (base->period - ours.period) / (theirs.period - ours.period) > 0.5;
    else
        nearer = registers_better(base, signal, &layout, &base->layout);
    return nearer ? dialect : base->mode;
}

sc_line_layout sc_choose_layout(const sc_time_base *base, const sc_baseband *signal)
{
    const sc_sstv_mode *mode = choose_dialect(base, signal);
    const double excess = base->period - base->rhythm.period;
    sc_line_layout best = sc_proper_layout(mode);
    // The old modes come from oscillators and tapes, which have no pixels to be slow.
    if (mode != base->mode || fabs(excess) < least_difference || mode->header == SC_SSTV_NO_HEADER)
        return best;
    const bool sloppy = tones_deny_clock(base);
    if (sloppy)
        best = sc_stretched_layout(mode, base->period);
    const sc_pause_place last =
        base->rhythm.sync_start > 0 ? SC_PAUSE_BEFORE_ROW : SC_PAUSE_BEFORE_PULSE;
    for (sc_pause_place place = SC_PAUSE_BEFORE_PULSE;
         place <= last && excess > 0 && excess < SC_LONGEST_PAUSE + SC_MS; place++) {
        const sc_line_layout paused = sc_paused_layout(mode, base->period, place);
        if (sc_sstv_mode_colour(mode) == SC_SSTV_GREY
                ? sloppy && (best.pixel_stretch > 1 + 1.2 * SC_MOST_PIXEL_ERROR ||
                             has_flat_tail(base, signal, excess))
                : registers_better(base, signal, &paused, &best))
            best = paused;
    }
    return best;
}
