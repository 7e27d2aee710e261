// SPDX-License-Identifier: GPL-3.0-or-later
// Two passes, each of which vectorises and stays in the cache: a matrix from RGB to three planes,
// then filters that both limit each plane's bandwidth and resample it, with the colour modulator.
#include "tv/transmit/row_encoder.h"

#include "dsp/lanes.h"
#include "dsp/row_resampler.h"
#include "kernels/pixels.h"
#include "kernels/turns.h"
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

struct sc_row_encoder {
    size_t width;
    double step;   ///< pixels a sample
    size_t margin; ///< repeats of the end pixels, on either side of each row in `pixels`
    sc_row_resampler *luma_filter, *chroma_filter;
    sc_secam_encoder *secam;
    float *memory;
    float *pixels[PLANES];
    float *resampled;     ///< a line on its way to the output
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
    const size_t line =
        sc_round_up(sc_tv_line_clock_longest(clock) + SC_ROW_GROUP, SC_TV_LINE_FLOATS);
    float *next = encoder->memory = sc_lanes_allocate(PLANES * row + 3 * line, error);
    if (!next)
        return false;
    for (int plane = 0; plane < PLANES; plane++, next += row)
        encoder->pixels[plane] = next + encoder->margin;
    encoder->resampled = next + 2 * line;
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
static sc_primaries_mix mix_of(float y, float blue, float red)
{
    const float luma = y - blue - red, step = 1.0f / 255;
    return (sc_primaries_mix){(luma * SC_LUMA_R + red) * step, luma * SC_LUMA_G * step,
                              (luma * SC_LUMA_B + blue) * step, 0};
}

/// PAL and NTSC turn U and V by the subcarrier's phase at the first sample, so that one table of
/// sines and cosines serves every line.
static void choose_matrix(const sc_tv_line_clock *clock, const sc_tv_line *line, size_t first,
                          sc_primaries_mix matrix[PLANES])
{
    const sc_tv_standard *standard = clock->standard;
    const float range_v = standard->family->white_v - standard->family->black_v;
    matrix[LUMA] = mix_of(range_v, 0, 0);
    matrix[LUMA].offset = standard->family->black_v;
    if (standard->colour == SC_TV_SECAM) {
        matrix[FIRST_CHROMA] = matrix[SECOND_CHROMA] =
            line->ident > 0 ? mix_of(0, 0, 1) : mix_of(0, 1, 0);
        return;
    }
    const uint32_t phase = sc_tv_sync_subcarrier_phase(clock, first);
    const float sine = sc_sin_phase(phase), cosine = sc_cos_phase(phase);
    const float u = range_v * SC_U_PER_B_MINUS_Y;
    const float v =
        range_v * SC_V_PER_R_MINUS_Y * (float)(standard->colour == SC_TV_PAL ? line->ident : 1);
    matrix[FIRST_CHROMA] = mix_of(0, u * cosine, -v * sine);
    matrix[SECOND_CHROMA] = mix_of(0, u * sine, v * cosine);
}

static void repeat_ends(float *row, size_t width, size_t margin)
{
    float *left = row - margin, *right = row + width;
    const float left_value = row[0], right_value = right[-1];
    for (size_t first = 0; first < margin; first += SC_TV_LINE_FLOATS)
#pragma omp simd
        for (size_t x = 0; x < SC_TV_LINE_FLOATS; x++) {
            left[first + x] = left_value;
            right[first + x] = right_value;
        }
}

static void to_planes(sc_row_encoder *encoder, const sc_pixel *row,
                      const sc_primaries_mix matrix[PLANES], int planes)
{
    if (planes == PLANES)
        sc_pixels_to_planes(row, matrix, encoder->pixels, encoder->width);
    else
        for (int plane = 0; plane < planes; plane++)
            sc_pixels_to_plane(row, &matrix[plane], encoder->pixels[plane], encoder->width);
    for (int plane = 0; plane < planes; plane++)
        repeat_ends(encoder->pixels[plane], encoder->width, encoder->margin);
}

/// The kernel overruns `count` to the end of a group, which the line's `room` usually allows.
static void draw_quadrature(sc_row_encoder *encoder, double start, float *out, size_t count,
                            size_t room)
{
    const sc_row_pass luma = sc_row_resampler_pass(encoder->luma_filter, start);
    const sc_row_pass chroma = sc_row_resampler_pass(encoder->chroma_filter, start);
    const bool direct = count + SC_ROW_GROUP <= room;
    float after[SC_ROW_GROUP];
    if (direct)
        memcpy(after, out + count, sizeof after);
    sc_resample_to_composite(&luma, &chroma, (const float *const *)encoder->pixels, encoder->sine,
                             encoder->cosine, direct ? out : encoder->resampled, count);
    if (direct)
        memcpy(out + count, after, sizeof after);
    else
        memcpy(out, encoder->resampled, count * sizeof *out);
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

    const bool quadrature = clock->standard->burst_cycles > 0;
    sc_primaries_mix matrix[PLANES];
    choose_matrix(clock, line, span.first, matrix);
    to_planes(encoder, row, matrix, quadrature ? PLANES : encoder->secam ? 2 : 1);
    if (quadrature) {
        draw_quadrature(encoder, start, out + span.first, count, clock->samples - span.first);
    } else {
        sc_row_resampler_run(encoder->luma_filter, start, encoder->pixels[LUMA], encoder->resampled,
                             count);
        memcpy(out + span.first, encoder->resampled, count * sizeof *out);
    }
    sc_tv_sync_shape(clock, line->picture_start_us, line->picture_end_us, out);

    if (encoder->secam) {
        float *difference = encoder->resampled;
        sc_row_resampler_run(encoder->chroma_filter, start, encoder->pixels[FIRST_CHROMA],
                             difference + span.first, count);
        sc_tv_sync_shape(clock, line->picture_start_us, line->picture_end_us, difference);
        sc_secam_encoder_add(encoder->secam, clock, line, span, difference, out);
    }
}
