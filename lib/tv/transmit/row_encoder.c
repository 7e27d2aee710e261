// SPDX-License-Identifier: GPL-3.0-or-later
// Three passes, each of which vectorises and stays in the cache: a matrix from RGB to three planes;
// one filter that both limits a plane's bandwidth and resamples it; and the colour modulator.
#include "tv/transmit/row_encoder.h"

#include "dsp/lanes.h"
#include "dsp/row_resampler.h"
#include "kernels/support/multiversion.h"
#include "picture/ycbcr.h"
#include "tv/transmit/secam_encoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A single lobe, with no ringing: under 3 dB down at 1.3 MHz, and over 20 dB down at 3.6 MHz.
#define CHROMA_CUTOFF_HZ 1.4e6
#define CHROMA_REACH_CYCLES 0.359
#define LUMA_REACH_CYCLES 1.5
#define CHROMA_ROOM_USED 0.75 // of the gap from the subcarrier to half the sample rate
// Luma near SECAM's subcarrier would capture the receiver's limiter.
#define SECAM_LUMA_CUTOFF_HZ 3.3e6

enum { LUMA, FIRST_CHROMA, SECOND_CHROMA, PLANES };

typedef struct {
    float r, g, b;
} mix;

struct sc_row_encoder {
    size_t width;
    double step;   ///< pixels a sample
    size_t margin; ///< repeats of the end pixels, on either side of each row in `pixels`
    sc_row_resampler *luma_filter, *chroma_filter;
    sc_secam_encoder *secam;
    float *memory;
    float *pixels[PLANES];
    float *samples[PLANES];
    float *sine, *cosine; ///< the subcarrier, from phase 0
};

static bool create_filters(sc_row_encoder *encoder, const sc_tv_line_clock *clock, sc_error *error)
{
    const sc_tv_standard *standard = clock->standard;
    const double pixel_hz = 1e6 * (double)encoder->width / standard->family->picture_us;
    const double luma_hz =
        standard->colour == SC_TV_SECAM ? SECAM_LUMA_CUTOFF_HZ : fmin(pixel_hz, clock->rate_hz) / 2;
    // At a low rate the upper sideband must be narrower, or it would fold back on the lower.
    const double chroma_hz =
        fmin(CHROMA_CUTOFF_HZ, CHROMA_ROOM_USED * (clock->rate_hz / 2 - standard->subcarrier_hz));

    encoder->step = pixel_hz / clock->rate_hz;
    encoder->luma_filter = sc_row_resampler_create(encoder->step, luma_hz / pixel_hz,
                                                   LUMA_REACH_CYCLES * pixel_hz / luma_hz, error);
    encoder->chroma_filter = sc_row_resampler_create(
        encoder->step, chroma_hz / pixel_hz, CHROMA_REACH_CYCLES * pixel_hz / chroma_hz, error);
    if (standard->colour == SC_TV_SECAM &&
        !(encoder->secam = sc_secam_encoder_create(clock, error)))
        return false;
    return encoder->luma_filter && encoder->chroma_filter;
}

static bool create_planes(sc_row_encoder *encoder, const sc_tv_line_clock *clock, sc_error *error)
{
    const size_t luma_margin = sc_row_resampler_margin(encoder->luma_filter);
    const size_t chroma_margin = sc_row_resampler_margin(encoder->chroma_filter);
    // The blanking edge starts up to three pixels or two samples outside the picture.
    const size_t edge = 3 + (size_t)ceil(2 * encoder->step);
    encoder->margin = sc_round_up(
        edge + (luma_margin > chroma_margin ? luma_margin : chroma_margin), SC_TV_LINE_FLOATS);

    const size_t row = sc_round_up(encoder->width + 2 * encoder->margin, SC_TV_LINE_FLOATS);
    const size_t line = sc_round_up(sc_tv_line_clock_longest(clock) + SC_LANES, SC_TV_LINE_FLOATS);
    float *next = encoder->memory = sc_lanes_allocate(PLANES * (row + line) + 2 * line, error);
    if (!next)
        return false;
    for (int plane = 0; plane < PLANES; plane++, next += row + line) {
        encoder->pixels[plane] = next + encoder->margin;
        encoder->samples[plane] = next + row;
    }
    encoder->sine = next;
    encoder->cosine = next + line;
    for (size_t i = 0; i < line; i++) {
        const double angle = 2 * M_PI * clock->standard->subcarrier_hz / clock->rate_hz * (double)i;
        encoder->sine[i] = (float)sin(angle);
        encoder->cosine[i] = (float)cos(angle);
    }
    return true;
}

sc_row_encoder *sc_row_encoder_create(const sc_tv_line_clock *clock, int width, sc_error *error)
{
    sc_row_encoder *encoder = sc_allocate(1, sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->width = (size_t)width;
    if (create_filters(encoder, clock, error) && create_planes(encoder, clock, error))
        return encoder;
    sc_row_encoder_destroy(encoder);
    return NULL;
}

void sc_row_encoder_destroy(sc_row_encoder *encoder)
{
    if (!encoder)
        return;
    sc_row_resampler_destroy(encoder->luma_filter);
    sc_row_resampler_destroy(encoder->chroma_filter);
    sc_secam_encoder_destroy(encoder->secam);
    free(encoder->memory);
    free(encoder);
}

/// The weights of 8-bit R, G and B in y Y + blue (B - Y) + red (R - Y).
static mix mix_of(float y, float blue, float red)
{
    const float luma = y - blue - red;
    return (mix){(luma * SC_LUMA_R + red) / 255, luma * SC_LUMA_G / 255,
                 (luma * SC_LUMA_B + blue) / 255};
}

/// PAL and NTSC turn U and V by the subcarrier's phase at the first sample, so that one table of
/// sines and cosines serves every line.
static void choose_matrix(const sc_tv_line_clock *clock, const sc_tv_line *line, size_t first,
                          mix matrix[PLANES])
{
    const sc_tv_standard *standard = clock->standard;
    const float range_v = standard->family->white_v - standard->family->black_v;
    matrix[LUMA] = mix_of(range_v, 0, 0);
    if (standard->colour == SC_TV_SECAM) {
        matrix[FIRST_CHROMA] = matrix[SECOND_CHROMA] =
            line->ident > 0 ? mix_of(0, 0, 1) : mix_of(0, 1, 0);
        return;
    }
    const double phase_rad = sc_tv_sync_subcarrier_rad(clock, first);
    const float sine = (float)sin(phase_rad), cosine = (float)cos(phase_rad);
    const float u = range_v * SC_U_PER_B_MINUS_Y;
    const float v =
        range_v * SC_V_PER_R_MINUS_Y * (float)(standard->colour == SC_TV_PAL ? line->ident : 1);
    matrix[FIRST_CHROMA] = mix_of(0, u * cosine, -v * sine);
    matrix[SECOND_CHROMA] = mix_of(0, u * sine, v * cosine);
}

static SC_MULTIVERSION(void, to_planes,
                       (sc_row_encoder * encoder, const sc_pixel *row, const mix matrix[PLANES],
                        float black_v),
                       (encoder, row, matrix, black_v))
{
    const sc_pixel_word *words = (const sc_pixel_word *)row;
    const mix y = matrix[LUMA], a = matrix[FIRST_CHROMA], b = matrix[SECOND_CHROMA];
    float *luma = encoder->pixels[LUMA];
    float *first = encoder->pixels[FIRST_CHROMA], *second = encoder->pixels[SECOND_CHROMA];
    const size_t width = encoder->width, margin = encoder->margin;
#pragma omp simd
    for (size_t x = 0; x < width; x++) {
        const float red = (float)(int)(words[x] & 0xFF);
        const float green = (float)(int)(words[x] >> 8 & 0xFF);
        const float blue = (float)(int)(words[x] >> 16 & 0xFF);
        luma[x] = black_v + y.r * red + y.g * green + y.b * blue;
        first[x] = a.r * red + a.g * green + a.b * blue;
        second[x] = b.r * red + b.g * green + b.b * blue;
    }
    for (int plane = 0; plane < PLANES; plane++) {
        float *left = encoder->pixels[plane] - margin, *right = encoder->pixels[plane] + width;
        const float left_value = left[margin], right_value = right[-1];
#pragma omp simd
        for (size_t x = 0; x < margin; x++) {
            left[x] = left_value;
            right[x] = right_value;
        }
    }
}

static SC_MULTIVERSION(void, add_quadrature,
                       (const sc_row_encoder *encoder, float *out, size_t count),
                       (encoder, out, count))
{
    const float *first = encoder->samples[FIRST_CHROMA], *second = encoder->samples[SECOND_CHROMA];
    const float *luma = encoder->samples[LUMA], *sine = encoder->sine, *cosine = encoder->cosine;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        out[i] = luma[i] + first[i] * sine[i] + second[i] * cosine[i];
}

void sc_row_encoder_draw(sc_row_encoder *encoder, const sc_tv_line_clock *clock,
                         const sc_tv_line *line, const sc_pixel *row, float *out)
{
    const sc_tv_family *family = clock->standard->family;
    const sc_sample_span span =
        sc_tv_sync_span(clock, line->picture_start_us, line->picture_end_us);
    const size_t count = span.end - span.first;
    // The picture starts half a pixel before the middle of its first pixel.
    const double start =
        ((double)span.first - sc_tv_line_clock_at(clock, family->picture_start_us)) *
            encoder->step -
        0.5;

    mix matrix[PLANES];
    choose_matrix(clock, line, span.first, matrix);
    to_planes(encoder, row, matrix, family->black_v);
    sc_row_resampler_run(encoder->luma_filter, start, encoder->pixels[LUMA], encoder->samples[LUMA],
                         count);

    if (clock->standard->burst_cycles > 0) {
        sc_row_resampler_run_pair(encoder->chroma_filter, start,
                                  (const float *const *)&encoder->pixels[FIRST_CHROMA],
                                  &encoder->samples[FIRST_CHROMA], count);
        add_quadrature(encoder, out + span.first, count);
    } else {
        memcpy(out + span.first, encoder->samples[LUMA], count * sizeof *out);
    }
    sc_tv_sync_shape(clock, line->picture_start_us, line->picture_end_us, out);

    if (encoder->secam) {
        float *difference = encoder->samples[FIRST_CHROMA];
        sc_row_resampler_run(encoder->chroma_filter, start, encoder->pixels[FIRST_CHROMA],
                             difference + span.first, count);
        sc_tv_sync_shape(clock, line->picture_start_us, line->picture_end_us, difference);
        sc_secam_encoder_add(encoder->secam, clock, line, span, difference, out);
    }
}
