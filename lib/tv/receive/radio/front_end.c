// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/front_end.h"

#include "dsp/lanes.h"
#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"
#include "tv/receive/radio/doubler.h"
#include "tv/receive/radio/fm_detector.h"
#include "tv/receive/radio/sound_detector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SOUND_GUARD_HZ 0.1e6 // the video filter stops this far below the sound carrier
#define NARROWEST_EDGE_HZ 0.4e6
#define USUAL_EDGE_HZ 0.7e6
#define COLOUR_GUARD_HZ 0.35e6 // the edge is narrowed to pass this much above the subcarrier

struct sc_tv_front_end {
    sc_atv_tuning tuning;
    double video_rate_hz;
    size_t block; // of video
    double pass_hz, stop_hz;
    sc_tv_doubler *doubler; // NULL without interpolation
    sc_am_detector *am;     // one of these two is NULL
    sc_tv_fm_detector *fm;
    float emphasis_decay, emphasis_state;
    sc_shaped_fir *video_filter;
    float *detected;          // twice that filter's delay, then a block
    sc_sound_detector *sound; // NULL for none
    double silence_per_block, silence_due;
};

// CCIR 405 is a shelf. Undone, its zero becomes a pole whose tail is too long for a short filter,
// so a recursive filter has that pole, and the video filter has the rest.
static sc_response deemphasis_remainder(const sc_tv_front_end *front, double hz)
{
    const sc_tv_family *family = front->tuning.standard->family;
    sc_response wanted =
        sc_response_shelf(sqrt(family->emphasis_b) * hz / 1e6, sqrt(family->emphasis_c) * hz / 1e6);
    const double decay = front->emphasis_decay;
    const double rad = 2 * M_PI * hz / front->video_rate_hz;
    const double real = 1 - decay * cos(rad), imaginary = decay * sin(rad);
    wanted.gain *= hypot(real, imaginary) / (1 - decay) / sc_atv_low_gain(&front->tuning);
    wanted.phase_rad += atan2(imaginary, real);
    return wanted;
}

static sc_response video_response(double hz, const void *context)
{
    const sc_tv_front_end *front = context;
    sc_response response = {1, 0};
    if (front->tuning.emphasis)
        response = deemphasis_remainder(front, hz);
    response.gain *= sc_response_edge(hz, front->pass_hz, front->stop_hz);
    return response;
}

static void plan_video_filter(sc_tv_front_end *front)
{
    const sc_atv_tuning *tuning = &front->tuning;
    const sc_tv_family *family = tuning->standard->family;
    const double colour_hz = COLOUR_GUARD_HZ + tuning->standard->subcarrier_hz;
    const double video_hz =
        tuning->system ? tuning->system->upper_hz : fmax(family->video_hz, colour_hz);
    const double sound_hz = tuning->sound.carrier_hz > 0 || !tuning->system
                                ? tuning->sound.carrier_hz
                                : tuning->system->sound.carrier_hz;
    const double stop_hz = sound_hz > 0 ? sound_hz - SOUND_GUARD_HZ : video_hz + NARROWEST_EDGE_HZ;
    front->stop_hz = fmin(fmin(stop_hz, video_hz + USUAL_EDGE_HZ), front->video_rate_hz / 2);
    front->pass_hz = front->stop_hz - USUAL_EDGE_HZ;
    if (tuning->standard->subcarrier_hz < front->stop_hz)
        front->pass_hz = fmin(fmax(front->pass_hz, colour_hz), front->stop_hz - NARROWEST_EDGE_HZ);
    front->emphasis_decay =
        (float)exp(-2 * M_PI * 1e6 / sqrt(family->emphasis_c) / front->video_rate_hz);
}

// AM's rate is doubled before it is detected, and FM's after.
static bool build(sc_tv_front_end *front, sc_atv_rates rates, sc_error *error)
{
    const sc_atv_tuning *tuning = &front->tuning;
    const size_t block = sc_atv_block(rates.rate_hz);
    front->block = block * (size_t)rates.interpolation;
    front->video_rate_hz = rates.rate_hz * rates.interpolation;
    front->silence_per_block = (double)block * rates.audio_rate_hz / rates.rate_hz;
    plan_video_filter(front);
    front->video_filter = sc_shaped_fir_create(
        video_response, front, front->video_rate_hz,
        sc_shaped_fir_quick_hz(front->video_rate_hz, front->stop_hz - front->pass_hz), error);
    if (!front->video_filter ||
        !(front->detected = sc_lanes_allocate(2 * sc_shaped_fir_delay(front->video_filter) +
                                                  front->block + SC_CONVOLVE_SLACK,
                                              error)) ||
        (rates.interpolation > 1 &&
         !(front->doubler = sc_tv_doubler_create(tuning->system ? 2 : 1, block, error))))
        return false;
    if (rates.audio_rate_hz > 0 && tuning->sound.carrier_hz > 0 &&
        !(front->sound = sc_sound_detector_create(&tuning->sound, front->video_rate_hz,
                                                  rates.audio_rate_hz, front->block, error)))
        return false;
    if (tuning->system)
        front->am = sc_am_detector_create(tuning, front->video_rate_hz, rates.rate_hz / 2,
                                          front->block, error);
    else
        front->fm = sc_tv_fm_detector_create(tuning, rates.rate_hz, block, error);
    return front->am || front->fm;
}

sc_tv_front_end *sc_tv_front_end_create(const sc_atv_tuning *tuning, sc_atv_rates rates,
                                        sc_error *error)
{
    sc_tv_front_end *front = sc_allocate(1, sizeof *front, error);
    if (!front)
        return NULL;
    front->tuning = *tuning;
    if (build(front, rates, error))
        return front;
    sc_tv_front_end_destroy(front);
    return NULL;
}

void sc_tv_front_end_destroy(sc_tv_front_end *front)
{
    if (!front)
        return;
    sc_tv_doubler_destroy(front->doubler);
    sc_am_detector_destroy(front->am);
    sc_tv_fm_detector_destroy(front->fm);
    sc_shaped_fir_destroy(front->video_filter);
    sc_sound_detector_destroy(front->sound);
    free(front->detected);
    free(front);
}

sc_am_detector *sc_tv_front_end_am(const sc_tv_front_end *front)
{
    return front->am;
}

static void deemphasise(sc_tv_front_end *front, float *video)
{
    const float decay = front->emphasis_decay;
    float state = front->emphasis_state;
    // Two steps are taken from the same state, so that each need not wait for the last.
    for (size_t n = 0; n < front->block; n += 2) {
        const float first = (1 - decay) * video[n];
        const float both = decay * first + (1 - decay) * video[n + 1];
        video[n] = decay * state + first;
        video[n + 1] = state = decay * decay * state + both;
    }
    // Left to decay through silence, the state would go subnormal, which is very slow.
    front->emphasis_state = fabsf(state) < 1e-9f ? 0 : state;
}

static size_t detect_sound(sc_tv_front_end *front, const float *video, float *audio)
{
    if (front->sound && front->am)
        return sc_sound_detector_run(front->sound, sc_am_detector_baseband(front->am, 0),
                                     sc_am_detector_baseband(front->am, 1), audio);
    if (front->sound)
        return sc_sound_detector_run(front->sound, video, NULL, audio);
    front->silence_due += front->silence_per_block;
    const size_t count = (size_t)front->silence_due;
    front->silence_due -= (double)count;
    memset(audio, 0, count * sizeof *audio);
    return count;
}

size_t sc_tv_front_end_run(sc_tv_front_end *front, const float *radio, float *video, float *audio)
{
    const size_t history = 2 * sc_shaped_fir_delay(front->video_filter);
    float *detected = front->detected + history;
    memmove(front->detected, front->detected + front->block, history * sizeof(float));
    if (front->am) {
        sc_am_detector_run(
            front->am, front->doubler ? sc_tv_doubler_run(front->doubler, radio) : radio, detected);
    } else {
        sc_tv_fm_detector_run(front->fm, radio, detected);
        if (front->doubler)
            memcpy(detected, sc_tv_doubler_run(front->doubler, detected),
                   front->block * sizeof(float));
    }
    const size_t audio_count = audio ? detect_sound(front, detected, audio) : 0;
    if (front->tuning.emphasis)
        deemphasise(front, detected);
    sc_shaped_fir_run_alone(front->video_filter, front->detected, video, front->block);
    return audio_count;
}
