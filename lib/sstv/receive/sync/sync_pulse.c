// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/sync/sync_pulse.h"

#include "base/number.h"

#include <math.h>

enum { RATE_HZ = SC_BASEBAND_RATE_HZ, ROOM = 32 * SC_MS, EDGE = 5, AM_SPAN = 8 * SC_MS };

/// `direction` is -1 before the pulse and 1 after. Samples are in the order of time.
static void set_tone(sc_flank *flank, double turns_per_step, int direction)
{
    for (int i = 0; i < flank->length; i++) {
        const double from_edge = i + 0.5 - (direction < 0 ? flank->length : 0);
        flank->re[flank->tones][i] = (float)cos(2 * M_PI * turns_per_step * from_edge);
        flank->im[flank->tones][i] = (float)sin(2 * M_PI * turns_per_step * from_edge);
    }
    flank->tones++;
}

static void init_flank(sc_flank *flank, const sc_sstv_mode *mode, double step, int direction)
{
    const int sync = sc_sstv_find_segment(mode, SC_SSTV_SYNC, 0), count = mode->segment_count;
    const sc_sstv_segment *beside = &mode->segments[(sync + direction + count) % count];
    const sc_sstv_band *band = mode->band;
    if (beside->kind == SC_SSTV_TONE) {
        // The porch's far end rings with whatever comes next.
        flank->length = sc_min((int)(beside->ms * SC_MS - 0.5), SC_MOST_FLANK);
        set_tone(flank, (beside->hz - band->sync) * step / RATE_HZ, direction);
    } else if (mode->segments[sync + 1].kind != SC_SSTV_TONE) {
        flank->length = SC_MS;
        for (int i = 0; i < SC_FLANK_TONES; i++) {
            const double hz = band->black + (band->white - band->black) * i / (SC_FLANK_TONES - 1);
            set_tone(flank, (hz - band->sync) * step / RATE_HZ, direction);
        }
    }
}

void sc_pulse_model_init(sc_pulse_model *model, const sc_sstv_mode *mode)
{
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    *model = (sc_pulse_model){.length = (int)lround(rhythm.sync_length), .am = rhythm.am};
    model->step = model->length > 0 ? rhythm.sync_length / model->length : 1;
    if (model->length > 0 && !rhythm.am) {
        init_flank(&model->before, mode, model->step, -1);
        init_flank(&model->after, mode, model->step, 1);
    }
}

static void turn_flank(sc_flank *flank, double turns)
{
    const float c = (float)cos(2 * M_PI * turns), s = (float)sin(2 * M_PI * turns);
    for (int tone = 0; tone < flank->tones; tone++)
        for (int i = 0; i < flank->length; i++) {
            const float x = flank->re[tone][i], y = flank->im[tone][i];
            flank->re[tone][i] = x * c - y * s;
            flank->im[tone][i] = x * s + y * c;
        }
}

void sc_pulse_model_turn(sc_pulse_model *model, double before_turns, double after_turns)
{
    turn_flank(&model->before, before_turns);
    turn_flank(&model->after, after_turns);
    model->turned = true;
}

sc_pulse_span sc_pulse_span_of(const sc_baseband *signal, const double *ends, int count,
                               double threshold_hz)
{
    // The lag is the longest at which white still turns by less than half a turn.
    enum {
        BEFORE = 26 * SC_MS,
        AFTER = 3 * SC_MS,
        SPAN = BEFORE + AFTER,
        LAG = 3,
        INSIDE = BEFORE - 5 * SC_MS / 2
    };
    double above[SPAN] = {0};
    for (int i = 0; i < count; i++) {
        float re[SPAN + LAG], im[SPAN + LAG];
        sc_baseband_mix(signal, llround(ends[i]) - BEFORE, SPAN + LAG, threshold_hz, re, im);
        for (int k = 0; k < SPAN; k++)
            above[k] += im[k + LAG] * re[k] - re[k + LAG] * im[k];
    }
    // Each edge is where the running sum from within the pulse turns, which noise hardly moves.
    int edge[2];
    for (int side = 0; side < 2; side++) {
        double total = 0, least = INFINITY;
        edge[side] = INSIDE;
        for (int k = INSIDE; k >= 0 && k < SPAN; k += side ? 1 : -1) {
            total += above[k];
            edge[side] = total < least ? k : edge[side];
            least = fmin(least, total);
        }
    }
    return (sc_pulse_span){edge[1] + (LAG + 1) / 2.0 - BEFORE, edge[1] + 1 - edge[0]};
}

static sc_complex sum(const float *re, const float *im, int count)
{
    sc_complex total = {0};
    for (int i = 0; i < count; i++) {
        total.re += re[i];
        total.im += im[i];
    }
    return total;
}

/// The noise about a steady tone, seen through a window that shuts out the ringing of the radio's
/// filters and the harmonics of clipping. AM has its picture in phase, so only the rest counts.
static double noise_about(const float *re, const float *im, int count, sc_complex mean, bool am)
{
    static const float window[] = {0.0089f, 0.0335f, 0.0675f, 0.1027f, 0.1354f, 0.1520f,
                                   0.1520f, 0.1354f, 0.1027f, 0.0675f, 0.0335f, 0.0089f};
    enum { WIDTH = sizeof window / sizeof window[0] };
    const double size = hypot(mean.re, mean.im) + 1e-30;
    double passed = -1.0 / count, energy = 0;
    int places = 0;
    for (int k = 0; k < WIDTH; k++)
        passed += window[k] * window[k];
    for (int i = 0; i + WIDTH <= count; i += 2, places++) {
        double x = -mean.re, y = -mean.im;
        for (int k = 0; k < WIDTH; k++) {
            x += window[k] * re[i + k];
            y += window[k] * im[i + k];
        }
        energy += am ? 2 * pow((y * mean.re - x * mean.im) / size, 2) : x * x + y * y;
    }
    return energy / places / passed / RATE_HZ;
}

sc_pulse_measure sc_pulse_measure_at(const sc_pulse_model *model, const sc_baseband *signal,
                                     double time, double speed, double hz)
{
    float re[ROOM], im[ROOM];
    const int edge = model->am ? 3 : EDGE;
    const int half = (model->am ? AM_SPAN : model->length - 2 * edge) / 2, count = 2 * half;
    sc_baseband_sweep(signal, (sc_sweep){time + (edge + 0.5) * speed, speed, 0, 0}, count, hz, re,
                      im);
    const sc_complex a = sum(re, im, half), b = sum(re + half, im + half, half);
    const sc_complex mean = {(a.re + b.re) / count, (a.im + b.im) / count};
    const int top = model->am ? model->length - 2 * edge : count;
    const sc_complex pulse = sum(re, im, top);
    const double hz_per_radian = RATE_HZ / (2 * M_PI * half);
    return (sc_pulse_measure){
        .power = (pulse.re * pulse.re + pulse.im * pulse.im) / top / top,
        .noise = noise_about(re, im, count, mean, model->am),
        .error_hz = hz_per_radian * atan2(b.im * a.re - b.re * a.im, b.re * a.re + b.im * a.im),
        .error_variance = hz_per_radian * hz_per_radian * RATE_HZ / half /
                          (mean.re * mean.re + mean.im * mean.im + 1e-30),
    };
}

/// The flank's correlation, for the tone that agrees best in phase with the pulse.
static sc_complex match_flank(const sc_flank *flank, const float *re, const float *im,
                              sc_complex pulse)
{
    sc_complex best = {0};
    double most = -INFINITY;
    for (int tone = 0; tone < flank->tones; tone++) {
        float x = 0, y = 0;
        for (int i = 0; i < flank->length; i++) {
            x += re[i] * flank->re[tone][i] + im[i] * flank->im[tone][i];
            y += im[i] * flank->re[tone][i] - re[i] * flank->im[tone][i];
        }
        if (x * pulse.re + y * pulse.im > most) {
            most = x * pulse.re + y * pulse.im;
            best = (sc_complex){x, y};
        }
    }
    return best;
}

void sc_pulse_match(const sc_pulse_model *model, const sc_baseband *signal, double time,
                    double speed, double hz, float match[SC_PULSE_SHIFTS])
{
    float re[ROOM], im[ROOM];
    const int lead = model->before.length, length = lead + model->length + model->after.length;
    const double step = model->step * speed;
    sc_baseband_sweep(signal, (sc_sweep){time + (0.5 - lead - SC_PULSE_REACH) * step, step, 0, 0},
                      length + SC_PULSE_SHIFTS, hz, re, im);
    sc_complex pulse = sum(re + lead, im + lead, model->length);
    for (int i = 0; i < SC_PULSE_SHIFTS; i++) {
        const int end = i + lead + model->length;
        const sc_complex before = match_flank(&model->before, re + i, im + i, pulse);
        const sc_complex after = match_flank(&model->after, re + end, im + end, pulse);
        const double x = before.re + pulse.re + after.re, y = before.im + pulse.im + after.im;
        match[i] = (float)((x * x + y * y) / length);
        pulse.re += re[end] - re[i + lead];
        pulse.im += im[end] - im[i + lead];
    }
}

bool sc_pulse_peak(const float match[SC_PULSE_SHIFTS], double *shift, double *curvature)
{
    int best = 0;
    for (int i = 1; i < SC_PULSE_SHIFTS; i++)
        best = match[i] > match[best] ? i : best;
    if (best == 0 || best == SC_PULSE_SHIFTS - 1)
        return false;
    const double below = match[best - 1], above = match[best + 1];
    *curvature = 2.0 * match[best] - below - above;
    *shift = best - SC_PULSE_REACH + (above - below) / (2 * *curvature);
    return isfinite(*shift);
}
