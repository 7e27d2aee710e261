// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/line_demodulator.h"

#include "base/number.h"
#include "dsp/median.h"
#include "dsp/oscillator.h"
#include "dsp/row_resampler.h"
#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"
#include "tv/receive/secam_discriminator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAD = SC_TV_LEAD, SPAN = SC_TV_SPAN };
enum { TIP_PIXELS = 24, TIP_LINES = 32 };

#define CHROMA_PASS_HZ 0.5e6
#define CHROMA_STOP_HZ 2.1e6
#define RESAMPLER_REACH 6.5 // in pixels or samples, whichever are the wider
#define LOW_RATE_STEP 0.9   // samples a pixel

struct sc_tv_line_demodulator {
    const sc_tv_family *family;
    double rate_hz;
    double pixel_hz;
    sc_row_resampler *resampler;
    sc_shaped_fir *chroma_filter;
    float cosine[SPAN], sine[SPAN];
    float u[SPAN], v[SPAN]; // the parts along sine and cosine
    float mixed[2][SPAN + SC_CONVOLVE_SLACK];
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
    const double reach = RESAMPLER_REACH * (step < LOW_RATE_STEP ? 2.5 : wider);
    demodulator->resampler = sc_row_resampler_create(step, 0.5 / wider, reach, error);
    demodulator->chroma_filter = sc_shaped_fir_create(
        chroma_response, NULL, demodulator->pixel_hz,
        sc_shaped_fir_quick_hz(demodulator->pixel_hz, CHROMA_STOP_HZ - CHROMA_PASS_HZ), error);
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

void sc_tv_line_demodulator_sample(const sc_tv_line_demodulator *demodulator,
                                   const sc_locked_line *line, const sc_colour_reference *colour,
                                   float gain, float black_v, sc_sampled_line *out)
{
    // Pixels are a fixed number of samples apart, so a clock error is shared between both edges.
    const sc_tv_family *family = demodulator->family;
    const sc_tv_standard *standard = colour->standard ? colour->standard : line->raster;
    const double signal_rate_hz = line->period * standard->line_hz;
    const double step = demodulator->rate_hz / demodulator->pixel_hz;
    const double middle =
        (family->picture_start_us + family->picture_us / 2) * 1e-6 * signal_rate_hz;
    const double start = line->sync_at + middle - (LEAD + (SC_TV_WIDTH - 1) / 2.0) * step;
    sc_row_resampler_run(demodulator->resampler, start, line->video, out->video, SPAN);
    sc_tv_set_levels(out->video, sc_locked_line_blanking(line, start) + black_v / gain,
                     line->blanking_drift * (float)(step / line->period),
                     gain / (family->white_v - black_v), SPAN);

    const double turns_per_sample = standard->colour == SC_TV_SECAM
                                        ? sc_secam.bell_hz / signal_rate_hz
                                        : colour->turns_per_sample;
    out->colour = standard->colour;
    out->ident = colour->ident;
    out->strength = colour->strength;
    out->turns = colour->turns + start * turns_per_sample;
    out->turns_per_pixel = step * turns_per_sample;
    out->pixel_hz = signal_rate_hz / step;
}

void sc_tv_line_demodulator_run(sc_tv_line_demodulator *demodulator, const sc_sampled_line *line,
                                sc_demodulated_line *out)
{
    out->colour = line->colour;
    out->ident = line->ident;
    if (line->colour == SC_TV_MONO) {
        memcpy(out->planes[SC_TV_LUMA], line->video + LEAD, sizeof out->planes[0]);
        return;
    }

    // SECAM's filters settle on the back porch.
    const sc_shaped_fir *filter = demodulator->chroma_filter;
    const int delay = (int)sc_shaped_fir_delay(filter);
    const int early = line->colour == SC_TV_SECAM ? SC_SECAM_SETTLING : 0;
    const int first = LEAD - early - delay, count = early + SC_TV_WIDTH;
    float *sine = demodulator->sine, *cosine = demodulator->cosine;
    sc_oscillate(line->turns + first * line->turns_per_pixel, line->turns_per_pixel, cosine, sine,
                 count + 2 * delay);
    sc_tv_mix(line->video + first, sine, cosine, demodulator->mixed[0], demodulator->mixed[1],
              count + 2 * delay);
    float *u = demodulator->u, *v = demodulator->v;
    sc_shaped_fir_run_alone(filter, demodulator->mixed[0], u, count);
    sc_shaped_fir_run_alone(filter, demodulator->mixed[1], v, count);
    const float *const planes[] = {line->video + LEAD, u + early, v + early, sine + delay + early,
                                   cosine + delay + early};
    sc_tv_notch(planes, 1 / line->strength, (float)line->ident / line->strength, out->planes[0],
                SC_TV_WIDTH, SC_TV_WIDTH);
    if (line->colour == SC_TV_SECAM)
        sc_secam_discriminate(v, u, line->pixel_hz, out);
}

// Each tip is compared with the last, which takes out the ringing that they have in common.
float sc_tv_line_demodulator_noise(const sc_tv_line_demodulator *demodulator,
                                   const sc_locked_line *lines, int count)
{
    const double step = demodulator->rate_hz / demodulator->pixel_hz;
    float tips[2][TIP_PIXELS] = {{0}}, powers[TIP_LINES];
    int used = 0;
    for (int i = 0; i < count; i += count / TIP_LINES + 1) {
        const sc_locked_line *line = &lines[i];
        if (!line->sync_seen)
            continue;
        const double middle = line->sync_at + line->sync_us / 2 * 1e-6 * demodulator->rate_hz;
        sc_row_resampler_run(demodulator->resampler, middle - TIP_PIXELS / 2.0 * step, line->video,
                             tips[used % 2], TIP_PIXELS);
        float mean = 0, power = 0;
        for (int x = 0; x < TIP_PIXELS; x++)
            mean += (tips[0][x] - tips[1][x]) / TIP_PIXELS;
        for (int x = 0; x < TIP_PIXELS; x++) {
            const float change = (tips[0][x] - tips[1][x] - mean) / line->sync_height;
            power += change * change / (2 * (TIP_PIXELS - 1));
        }
        powers[used++] = power;
    }
    return used > 1 ? sqrtf(sc_median(powers + 1, used - 1)) : 0;
}
