// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/line_demodulator.h"

#include "base/number.h"
#include "dsp/oscillator.h"
#include "dsp/row_resampler.h"
#include "dsp/shaped_fir.h"
#include "tv/receive/secam_discriminator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// In pixels. The row starts on the back porch, where SECAM's filters settle, and runs on until
// the chroma filter has given the last of the picture.
enum { LEAD = 64, TAIL = 16, SPAN = LEAD + SC_TV_WIDTH + TAIL };

#define CHROMA_PASS_HZ 0.5e6
#define CHROMA_STOP_HZ 2.1e6
#define RESAMPLER_REACH 8.0 // in pixels or samples, whichever are the wider
#define LOW_RATE_STEP 0.9   // samples a pixel

struct sc_tv_line_demodulator {
    const sc_tv_family *family;
    double rate_hz;
    double pixel_hz;
    sc_row_resampler *resampler;
    sc_shaped_fir *chroma_filter;
    float video[SPAN];
    float cosine[SPAN], sine[SPAN];
    float u[SPAN], v[SPAN]; // the parts along sine and cosine, late by the filter's delay
};

static sc_response chroma_response(double hz, const void *context)
{
    (void)context;
    return (sc_response){sc_response_edge(hz, CHROMA_PASS_HZ, CHROMA_STOP_HZ), 0};
}

sc_tv_line_demodulator *sc_tv_line_demodulator_create(const sc_tv_standard *standard,
                                                      double rate_hz, sc_error *error)
{
    sc_tv_line_demodulator *demodulator = sc_allocate(1, sizeof *demodulator, error);
    if (!demodulator)
        return NULL;
    demodulator->family = standard->family;
    demodulator->rate_hz = rate_hz;
    demodulator->pixel_hz = SC_TV_WIDTH / (standard->family->picture_us * 1e-6);
    const double step = rate_hz / demodulator->pixel_hz;
    const double wider = fmax(step, 1);
    // Near the least rate for colour, the subcarrier's image is close and needs a sharper filter.
    const double reach = RESAMPLER_REACH * (step < LOW_RATE_STEP ? 2 : wider);
    demodulator->resampler = sc_row_resampler_create(step, 0.5 / wider, reach, error);
    demodulator->chroma_filter = sc_shaped_fir_create(chroma_response, NULL, demodulator->pixel_hz,
                                                      CHROMA_STOP_HZ - CHROMA_PASS_HZ, error);
    if (!demodulator->resampler || !demodulator->chroma_filter) {
        sc_tv_line_demodulator_destroy(demodulator);
        return NULL;
    }
    return demodulator;
}

void sc_tv_line_demodulator_destroy(sc_tv_line_demodulator *demodulator)
{
    if (!demodulator)
        return;
    sc_row_resampler_destroy(demodulator->resampler);
    sc_shaped_fir_destroy(demodulator->chroma_filter);
    free(demodulator);
}

SC_VECTORISED static void set_levels(float *video, float black, float slope, float gain)
{
    for (int x = 0; x < SPAN; x++)
        video[x] = sc_clampf((video[x] - black - slope * (float)x) * gain, -1, 2);
}

SC_VECTORISED static void mix(sc_tv_line_demodulator *demodulator)
{
    for (int x = 0; x < SPAN; x++) {
        demodulator->u[x] = 2 * demodulator->video[x] * demodulator->sine[x];
        demodulator->v[x] = 2 * demodulator->video[x] * demodulator->cosine[x];
    }
}

// The colour's gain control scales u and v up, and their carriers down to match.
SC_VECTORISED static void separate(const sc_tv_line_demodulator *demodulator, int delay, float gain,
                                   sc_demodulated_line *restrict out)
{
    const float v_gain = (float)out->ident * gain;
    for (int x = 0; x < SC_TV_WIDTH; x++) {
        out->u[x] = demodulator->u[LEAD + delay + x] * gain;
        out->v[x] = demodulator->v[LEAD + delay + x] * v_gain;
        out->u_carrier[x] = demodulator->sine[LEAD + x] * (1 / gain);
        out->v_carrier[x] = demodulator->cosine[LEAD + x] * (1 / v_gain);
        out->luma[x] = demodulator->video[LEAD + x] - out->u[x] * out->u_carrier[x] -
                       out->v[x] * out->v_carrier[x];
    }
}

void sc_tv_line_demodulator_run(sc_tv_line_demodulator *demodulator, const sc_locked_line *line,
                                const sc_colour_reference *colour, float gain,
                                sc_demodulated_line *out)
{
    // Pixels are a fixed number of samples apart, so a clock error is shared between both edges.
    const sc_tv_family *family = demodulator->family;
    const sc_tv_standard *standard = colour->standard ? colour->standard : line->raster;
    const double signal_rate_hz = line->period * standard->line_hz;
    const double step = demodulator->rate_hz / demodulator->pixel_hz;
    const double middle =
        (family->picture_start_us + family->picture_us / 2) * 1e-6 * signal_rate_hz;
    const double start = line->sync_at + middle - (LEAD + (SC_TV_WIDTH - 1) / 2.0) * step;
    sc_row_resampler_run(demodulator->resampler, start, line->video, demodulator->video, SPAN);
    set_levels(demodulator->video, sc_locked_line_blanking(line, start) + family->black_v / gain,
               line->blanking_drift * (float)(step / line->period),
               gain / (family->white_v - family->black_v));

    out->colour = standard->colour;
    out->ident = colour->ident;
    if (standard->colour == SC_TV_MONO) {
        memcpy(out->luma, demodulator->video + LEAD, sizeof out->luma);
        return;
    }

    const bool secam = standard->colour == SC_TV_SECAM;
    const double turns_per_sample =
        secam ? sc_secam.bell_hz / signal_rate_hz : colour->turns_per_sample;
    sc_oscillate(colour->turns + start * turns_per_sample, step * turns_per_sample,
                 demodulator->cosine, demodulator->sine, SPAN);
    mix(demodulator);
    sc_shaped_fir_run(demodulator->chroma_filter, demodulator->u, demodulator->u, SPAN);
    sc_shaped_fir_run(demodulator->chroma_filter, demodulator->v, demodulator->v, SPAN);
    const int delay = (int)sc_shaped_fir_delay(demodulator->chroma_filter);
    separate(demodulator, delay, 1 / colour->strength, out);
    if (secam) {
        const int first = LEAD + delay - SC_SECAM_SETTLING;
        sc_secam_discriminate(demodulator->v + first, demodulator->u + first, signal_rate_hz / step,
                              out);
    }
}
