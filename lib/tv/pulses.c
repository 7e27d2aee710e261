// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/pulses.h"

#include "base/number.h"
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

static size_t sample_after(const sc_tv_line_clock *clock, double place)
{
    return (size_t)sc_clamp((int)(place + 1), 0, (int)clock->samples);
}

sc_sample_span sc_tv_sync_span(const sc_tv_line_clock *clock, double start_us, double end_us)
{
    const double half_edge = edge_samples(clock) / 2;
    return (sc_sample_span){sample_after(clock, sc_tv_line_clock_at(clock, start_us) - half_edge),
                            sample_after(clock, sc_tv_line_clock_at(clock, end_us) + half_edge)};
}

// Multiplies the samples of the edge at `us` by a cubic step that rises (+1) or falls (-1).
static void shape_edge(const sc_tv_line_clock *clock, double us, int direction, float *out)
{
    const sc_sample_span span = sc_tv_sync_span(clock, us, us);
    const float slope = (float)direction / (float)edge_samples(clock);
    float part = 0.5f + slope * (float)((int)span.first - sc_tv_line_clock_at(clock, us));
    for (size_t i = span.first; i < span.end; i++, part += slope)
        out[i] *= part * part * (3 - 2 * part);
}

void sc_tv_sync_shape(const sc_tv_line_clock *clock, double start_us, double end_us, float *out)
{
    shape_edge(clock, start_us, 1, out);
    shape_edge(clock, end_us, -1, out);
}

void sc_tv_sync_draw_pulse(const sc_tv_line_clock *clock, double start_us, double end_us,
                           float level, float *out)
{
    const sc_sample_span span = sc_tv_sync_span(clock, start_us, end_us);
    for (size_t i = span.first; i < span.end; i++)
        out[i] = level;
    sc_tv_sync_shape(clock, start_us, end_us, out);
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
    const double end_us = start_us + sc_tv_burst_us(standard);
    const sc_sample_span span = sc_tv_sync_span(clock, start_us, end_us);

    // The burst lies along -U, and PAL's swings towards the line's V.
    const double swing_turns = standard->colour == SC_TV_PAL ? line->ident / 8.0 : 0;
    const uint32_t phase =
        sc_tv_sync_subcarrier_phase(clock, span.first) + to_phase(0.5 - swing_turns);
    sc_oscillator_tone(phase, to_phase(standard->subcarrier_hz / clock->rate_hz),
                       (float)standard->burst_vpp / 2, out + span.first, span.end - span.first);
    sc_tv_sync_shape(clock, start_us, end_us, out);
}
