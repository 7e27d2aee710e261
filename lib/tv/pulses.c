// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/pulses.h"

#include "base/number.h"
#include "base/simd.h"
#include "kernels/oscillator.h"

#include <math.h>
#include <string.h>

// The part of a cubic step that lies between 10 and 90 % of its height.
#define RISE_PART 0.608

#define LEAST_EDGE_SAMPLES 3 // a shorter edge would alias, and so jitter

// From the start to the end of an edge.
static double edge_samples(const sc_tv_line_clock *clock)
{
    const double nominal = clock->standard->family->edge_us * (1e-6 / RISE_PART) * clock->rate_hz;
    return nominal > LEAST_EDGE_SAMPLES ? nominal : LEAST_EDGE_SAMPLES;
}

/// Where an edge is, and the samples that it touches.
typedef struct {
    double middle;
    int first, end;
} edge;

/// A pulse's two edges, and the part of one that a sample takes. Every line has several, so each
/// is worked out once.
typedef struct {
    edge rising, falling;
    float slope;
} pulse;

SC_INLINE edge edge_at(const sc_tv_line_clock *clock, double us, double length)
{
    const double middle = sc_tv_line_clock_at(clock, us);
    return (edge){middle, sc_clamp((int)(middle - length / 2 + 1), 0, (int)clock->samples),
                  sc_clamp((int)(middle + length / 2 + 1), 0, (int)clock->samples)};
}

SC_INLINE pulse pulse_between(const sc_tv_line_clock *clock, double start_us, double end_us)
{
    const double length = edge_samples(clock);
    return (pulse){edge_at(clock, start_us, length), edge_at(clock, end_us, length),
                   1 / (float)length};
}

SC_INLINE sc_sample_span span_of(pulse whole)
{
    return (sc_sample_span){(size_t)whole.rising.first, (size_t)whole.falling.end};
}

sc_sample_span sc_tv_sync_span(const sc_tv_line_clock *clock, double start_us, double end_us)
{
    return span_of(pulse_between(clock, start_us, end_us));
}

// Multiplies the samples of an edge by a cubic step.
SC_INLINE void shape_edge(edge at, float slope, float *out)
{
    float part = 0.5f + slope * (float)(at.first - at.middle);
    for (int i = at.first; i < at.end; i++, part += slope)
        out[i] *= part * part * (3 - 2 * part);
}

SC_INLINE void shape(pulse whole, float *out)
{
    shape_edge(whole.rising, whole.slope, out);
    shape_edge(whole.falling, -whole.slope, out);
}

void sc_tv_sync_shape(const sc_tv_line_clock *clock, double start_us, double end_us, float *out)
{
    shape(pulse_between(clock, start_us, end_us), out);
}

void sc_tv_sync_draw_pulse(const sc_tv_line_clock *clock, double start_us, double end_us,
                           float level, float *out)
{
    const pulse whole = pulse_between(clock, start_us, end_us);
    for (int i = whole.rising.first; i < whole.falling.end; i++)
        out[i] = level;
    shape(whole, out);
}

void sc_tv_sync_draw(const sc_tv_line_clock *clock, const sc_tv_line *line, float level, float *out)
{
    memset(out, 0, clock->samples * sizeof *out);
    for (int half = 0; half < 2; half++) {
        if (line->pulses[half] == SC_PULSE_NONE)
            continue;
        const double start_us = half * sc_tv_half_line_us(clock->standard);
        const double width_us = sc_tv_pulse_us(clock->standard, line->pulses[half]);
        sc_tv_sync_draw_pulse(clock, start_us, start_us + width_us, level, out);
    }
}

static uint32_t to_phase(double turns)
{
    return (uint32_t)(int64_t)(turns * 0x1p32);
}

uint32_t sc_tv_sync_subcarrier_phase(const sc_tv_line_clock *clock, size_t sample)
{
    const double seconds = ((double)sample - clock->sync_at) / clock->rate_hz;
    return to_phase(clock->subcarrier_turns + seconds * clock->standard->subcarrier_hz);
}

void sc_tv_sync_draw_burst(const sc_tv_line_clock *clock, const sc_tv_line *line, float *out)
{
    const sc_tv_standard *standard = clock->standard;
    if (!line->burst || standard->burst_cycles == 0)
        return;
    const double start_us = standard->burst_start_us;
    const pulse burst = pulse_between(clock, start_us, start_us + sc_tv_burst_us(standard));
    const sc_sample_span span = span_of(burst);

    // The burst lies along -U, and PAL's swings towards the line's V.
    const double swing_turns = standard->colour == SC_TV_PAL ? line->ident / 8.0 : 0;
    const uint32_t phase =
        sc_tv_sync_subcarrier_phase(clock, span.first) + to_phase(0.5 - swing_turns);
    sc_oscillator_tone(phase, to_phase(standard->subcarrier_hz / clock->rate_hz),
                       (float)standard->burst_vpp / 2, out + span.first, span.end - span.first);
    shape(burst, out);
}
