// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/transmit/secam_encoder.h"

#include "dsp/oscillator.h"
#include "dsp/shaped_fir.h"
#include "kernels/emphasis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

// The bell's gain keeps rising away from its centre, so it is cut off beyond the deviation.
#define BELL_MARGIN_HZ 0.15e6
#define BELL_EDGE_HZ 1e6

struct sc_secam_encoder {
    double rate_hz;
    sc_shaped_fir *bell;
    float *signal; ///< the frequency in turns a sample, and then the subcarrier
    uint32_t *phases;
    float *line;
    sc_emphasis red, blue;
};

static double upper_edge_hz(double rate_hz)
{
    return fmin(BELL_EDGE_HZ, rate_hz / 2 - sc_secam.highest_hz - BELL_MARGIN_HZ);
}

static sc_response bell_response(double hz, const void *context)
{
    const sc_secam_encoder *encoder = context;
    const double low_hz = sc_secam.lowest_hz - BELL_MARGIN_HZ;
    const double high_hz = sc_secam.highest_hz + BELL_MARGIN_HZ;
    const double detuning = hz / sc_secam.bell_hz - sc_secam.bell_hz / hz;
    sc_response response =
        sc_response_shelf(sc_secam.bell_zero_q * detuning, sc_secam.bell_pole_q * detuning);
    response.gain *= sc_response_edge(hz, low_hz, low_hz - BELL_EDGE_HZ) *
                     sc_response_edge(hz, high_hz, high_hz + upper_edge_hz(encoder->rate_hz));
    return response;
}

/// From a colour difference to the subcarrier's turns in a sample.
static sc_emphasis emphasis_of(double rest_hz, double hz_per_unit, double rate_hz)
{
    return (sc_emphasis){
        .boost = (float)(sc_secam.emphasis_pole_hz / sc_secam.emphasis_zero_hz),
        .decay = (float)exp(-2 * M_PI * sc_secam.emphasis_pole_hz / rate_hz),
        .rest = (float)(rest_hz / rate_hz),
        .scale = (float)(hz_per_unit / rate_hz),
        .lowest = (float)(sc_secam.lowest_hz / rate_hz),
        .highest = (float)(sc_secam.highest_hz / rate_hz),
    };
}

sc_secam_encoder *sc_secam_encoder_create(const sc_tv_line_clock *clock, sc_error *error)
{
    sc_secam_encoder *encoder = sc_allocate(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    const size_t longest = sc_tv_line_clock_longest(clock);
    encoder->rate_hz = clock->rate_hz;
    encoder->bell = sc_shaped_fir_create(bell_response, encoder, clock->rate_hz,
                                         upper_edge_hz(clock->rate_hz), error);
    encoder->signal = sc_allocate(2 * longest, sizeof(float), error);
    encoder->phases = sc_allocate(2 * longest, sizeof(uint32_t), error);
    encoder->line = sc_allocate(longest, sizeof(float), error);
    encoder->red = emphasis_of(sc_secam.red_rest_hz, sc_secam.red_hz_per_unit, clock->rate_hz);
    encoder->blue = emphasis_of(sc_secam.blue_rest_hz, sc_secam.blue_hz_per_unit, clock->rate_hz);
    if (encoder->bell && encoder->signal && encoder->phases && encoder->line)
        return encoder;
    sc_secam_encoder_destroy(encoder);
    return NULL;
}

void sc_secam_encoder_destroy(sc_secam_encoder *encoder)
{
    if (!encoder)
        return;
    sc_shaped_fir_destroy(encoder->bell);
    free(encoder->signal);
    free(encoder->phases);
    free(encoder->line);
    free(encoder);
}

/// The phase is reversed on every third line and every other field, which hides the dot pattern.
/// Both rest frequencies are multiples of the line rate, so they count from the sync.
static uint32_t starting_phase(const sc_tv_line_clock *clock, const sc_tv_line *line, double sample)
{
    const double rest_hz = line->ident > 0 ? sc_secam.red_rest_hz : sc_secam.blue_rest_hz;
    const bool reversed = (clock->count % 3 == 2) != (line->field == 1);
    const double turns = (sample - clock->sync_at) * rest_hz / clock->rate_hz + 0.5 * reversed;
    return sc_oscillator_phase(turns);
}

void sc_secam_encoder_add(sc_secam_encoder *encoder, const sc_tv_line_clock *clock,
                          const sc_tv_line *line, sc_sample_span picture, const float *difference,
                          float *out)
{
    const sc_tv_family *family = clock->standard->family;
    const double start_us = clock->standard->burst_start_us;
    const sc_sample_span span = sc_tv_sync_span(clock, start_us, line->picture_end_us);

    // The oscillator runs for the bell filter's delay on either side of the span.
    const size_t delay = sc_shaped_fir_delay(encoder->bell);
    const size_t count = span.end - span.first + 2 * delay;
    float *signal = encoder->signal;
    memset(signal, 0, count * sizeof *signal);
    memcpy(signal + delay + picture.first - span.first, difference + picture.first,
           (picture.end - picture.first) * sizeof *signal);

    sc_emphasise(line->ident > 0 ? &encoder->red : &encoder->blue, signal, count);
    const uint32_t phase = starting_phase(clock, line, (double)span.first - (double)delay - 1);
    sc_oscillator_advance(phase, signal, encoder->phases, count);
    sc_oscillator_sine(encoder->phases,
                       (float)sc_secam.bell_level * (family->white_v - family->black_v), signal,
                       count);
    sc_shaped_fir_run_alone(encoder->bell, signal, encoder->line + span.first,
                            span.end - span.first);
    sc_tv_sync_shape(clock, start_us, line->picture_end_us, encoder->line);
    volk_32f_x2_add_32f(out + span.first, out + span.first, encoder->line + span.first,
                        (unsigned)(span.end - span.first));
}
