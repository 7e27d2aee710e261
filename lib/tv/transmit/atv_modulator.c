// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/transmit/atv_modulator.h"

#include "base/number.h"
#include "dsp/oscillator.h"
#include "dsp/shaped_fir.h"
#include "kernels/support/multiversion.h"
#include "tv/transmit/sound_modulator.h"

#include <math.h>
#include <stdlib.h>

#define FULL_SCALE 0.999f // leaves room for rounding
#define MOST_VOLTS 2.0f
#define MOST_TURNS 0.4999f
#define EDGE_HZ 0.5e6
#define SOUND_GUARD_HZ 0.2e6
// Removing a sideband makes the envelope overshoot at sync edges and on saturated colours.
#define VSB_OVERSHOOT 1.15f

enum { CHUNK = SC_SOUND_CHUNK };

struct sc_atv_modulator {
    sc_atv_config config; ///< its names are the tables' own, so they outlive the caller's
    sc_atv_channel channel;
    sc_shaped_fir *filters[2]; ///< AM: for I and for Q. FM: only the first
    sc_sound_modulator *sound;
    uint32_t phase;
    float video[CHUNK], quadrature[CHUNK], carrier[2 * CHUNK];
    uint32_t phases[CHUNK];
};

/// The upper sideband has to be gone by the sound carrier.
static double vsb_edge_hz(const sc_tv_system *system)
{
    return system->sound.carrier_hz - system->upper_hz;
}

/// The gain at `hz` above the carrier, plus `sign` times the gain as far below it, halved.
static double sidebands(const sc_atv_channel *channel, double hz, int sign)
{
    const sc_tv_system *system = channel->system;
    const double upper_stop_hz = fmin(system->sound.carrier_hz, channel->rate_hz / 2);
    const double lower_stop_hz = fmin(system->lower_hz + EDGE_HZ, channel->rate_hz / 2);
    const double upper = sc_response_edge(hz, upper_stop_hz - vsb_edge_hz(system), upper_stop_hz);
    return (upper + sign * sc_response_edge(hz, lower_stop_hz - EDGE_HZ, lower_stop_hz)) / 2;
}

static sc_response in_phase_response(double hz, const void *channel)
{
    return (sc_response){sidebands(channel, hz, 1), 0};
}

static sc_response quadrature_response(double hz, const void *channel)
{
    return (sc_response){sidebands(channel, hz, -1), -M_PI / 2};
}

static sc_response fm_video_response(double hz, const void *context)
{
    const sc_atv_channel *channel = context;
    const sc_tv_family *family = channel->standard->family;
    sc_response response = {1, 0};
    if (channel->emphasis) {
        response = sc_response_shelf(sqrt(family->emphasis_c) * hz / 1e6,
                                     sqrt(family->emphasis_b) * hz / 1e6);
        response.gain *= pow(10, -family->emphasis_a_db / 20);
    }
    double stop_hz = fmin(family->video_hz + 2 * EDGE_HZ, channel->rate_hz / 2);
    if (channel->sound.carrier_hz > 0)
        stop_hz = fmin(stop_hz, channel->sound.carrier_hz - SOUND_GUARD_HZ);
    response.gain *= sc_response_edge(hz, stop_hz - EDGE_HZ, stop_hz);
    return response;
}

static sc_shaped_fir *create_fm_filter(const sc_atv_channel *channel, sc_error *error)
{
    return sc_shaped_fir_create(fm_video_response, channel, channel->rate_hz, EDGE_HZ, error);
}

static bool create_parts(sc_atv_modulator *modulator, bool live, sc_error *error)
{
    const sc_atv_channel *channel = &modulator->channel;
    if (channel->sound.carrier_hz > 0 &&
        !(modulator->sound = sc_sound_modulator_create(channel, live, error)))
        return false;
    if (!channel->system)
        return (modulator->filters[0] = create_fm_filter(channel, error)) != NULL;
    const double edge_hz = fmin(vsb_edge_hz(channel->system), EDGE_HZ);
    modulator->filters[0] =
        sc_shaped_fir_create(in_phase_response, channel, channel->rate_hz, edge_hz, error);
    modulator->filters[1] =
        sc_shaped_fir_create(quadrature_response, channel, channel->rate_hz, edge_hz, error);
    return modulator->filters[0] && modulator->filters[1];
}

static void keep_settings(sc_atv_modulator *modulator, const sc_atv_config *config,
                          const sc_atv_channel *channel)
{
    modulator->channel = *channel;
    modulator->config = *config;
    modulator->config.standard = channel->standard->name;
    modulator->config.modulation = channel->system ? "am" : "fm";
    modulator->config.system = channel->system ? channel->system->name : NULL;
    modulator->config.polarity = channel->hz_per_volt < 0 ? "negative" : "positive";
}

sc_atv_modulator *sc_atv_modulator_create(const sc_atv_config *config, bool live, sc_error *error)
{
    sc_atv_channel channel;
    if (!sc_atv_channel_init(&channel, config, error))
        return NULL;
    sc_atv_modulator *modulator = sc_allocate(1, sizeof *modulator, error);
    if (!modulator)
        return NULL;
    keep_settings(modulator, config, &channel);
    if (create_parts(modulator, live, error))
        return modulator;
    sc_atv_modulator_destroy(modulator);
    return NULL;
}

void sc_atv_modulator_destroy(sc_atv_modulator *modulator)
{
    if (!modulator)
        return;
    sc_shaped_fir_destroy(modulator->filters[0]);
    sc_shaped_fir_destroy(modulator->filters[1]);
    sc_sound_modulator_destroy(modulator->sound);
    free(modulator);
}

static bool change_settings(sc_atv_modulator *modulator, const sc_atv_config *config,
                            sc_error *error)
{
    sc_atv_channel channel;
    if (!sc_atv_channel_init(&channel, config, error))
        return false;
    if (channel.emphasis != modulator->channel.emphasis) {
        sc_shaped_fir *filter = create_fm_filter(&channel, error);
        if (!filter)
            return false;
        sc_shaped_fir_destroy(modulator->filters[0]);
        modulator->filters[0] = filter;
    }
    keep_settings(modulator, config, &channel);
    return true;
}

bool sc_atv_modulator_set_deviation(sc_atv_modulator *modulator, double deviation_hz,
                                    sc_error *error)
{
    sc_atv_config config = modulator->config;
    config.deviation_hz = deviation_hz;
    return change_settings(modulator, &config, error);
}

bool sc_atv_modulator_set_polarity(sc_atv_modulator *modulator, const char *polarity,
                                   sc_error *error)
{
    sc_atv_config config = modulator->config;
    config.polarity = polarity;
    return change_settings(modulator, &config, error);
}

bool sc_atv_modulator_set_emphasis(sc_atv_modulator *modulator, bool emphasis, sc_error *error)
{
    sc_atv_config config = modulator->config;
    config.emphasis = emphasis;
    return change_settings(modulator, &config, error);
}

size_t sc_atv_modulator_write_sound(sc_atv_modulator *modulator, const float *audio, size_t count)
{
    return modulator->sound ? sc_sound_modulator_write(modulator->sound, audio, count) : count;
}

size_t sc_atv_modulator_sound_lasts(const sc_atv_modulator *modulator)
{
    return modulator->sound ? sc_sound_modulator_lasts(modulator->sound) : SIZE_MAX;
}

/// NaN counts as blanking.
SC_INLINE float safe_volts(float volts)
{
    return isnan(volts) ? 0 : sc_clampf(volts, -MOST_VOLTS, MOST_VOLTS);
}

/// Only a bad input needs it, so a quick look comes first.
SC_INLINE void limit_envelope(float *restrict in_phase, float *restrict quadrature, float ceiling,
                              size_t count)
{
    int over = 0;
    for (size_t i = 0; i < count; i++)
        over |=
            in_phase[i] * in_phase[i] + quadrature[i] * quadrature[i] > 0.99f * ceiling * ceiling;
    if (!over)
        return;
    for (size_t i = 0; i < count; i++) {
        const float envelope = sqrtf(in_phase[i] * in_phase[i] + quadrature[i] * quadrature[i]);
        const float gain = ceiling / (envelope > ceiling ? envelope : ceiling);
        in_phase[i] *= gain;
        quadrature[i] *= gain;
    }
}

/// The vision is limited before the sound joins it, so that a bad input cannot make the sound buzz.
static SC_MULTIVERSION(void, run_am,
                       (sc_atv_modulator * modulator, const float *composite, float *out,
                        size_t count),
                       (modulator, composite, out, count))
{
    const sc_atv_channel *channel = &modulator->channel;
    const float sound_peak = channel->sound.level * sc_sound_modulator_peak(&channel->sound);
    const float peak_carrier = FULL_SCALE / (VSB_OVERSHOOT + sound_peak);
    const float blanking = peak_carrier * channel->blanking_level;
    const float per_volt = peak_carrier * channel->level_per_volt;
    const float ceiling = peak_carrier * VSB_OVERSHOOT;
    float *in_phase = modulator->video, *quadrature = modulator->quadrature;

    for (size_t i = 0; i < count; i++)
        in_phase[i] = blanking + per_volt * safe_volts(composite[i]);
    sc_shaped_fir_run(modulator->filters[1], in_phase, quadrature, count);
    sc_shaped_fir_run(modulator->filters[0], in_phase, in_phase, count);
    if (modulator->sound)
        sc_sound_modulator_complex(modulator->sound, peak_carrier * channel->sound.level,
                                   modulator->carrier, count);

    limit_envelope(in_phase, quadrature, ceiling, count);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = in_phase[i] + modulator->carrier[2 * i];
        out[2 * i + 1] = quadrature[i] + modulator->carrier[2 * i + 1];
    }
}

static SC_MULTIVERSION(void, run_fm,
                       (sc_atv_modulator * modulator, const float *composite, float *out,
                        size_t count),
                       (modulator, composite, out, count))
{
    const sc_atv_channel *channel = &modulator->channel;
    const float centre_v = channel->centre_v;
    const float turns_per_volt = (float)(channel->hz_per_volt / channel->rate_hz);
    float *video = modulator->video;

    for (size_t i = 0; i < count; i++)
        video[i] = safe_volts(composite[i]) - centre_v;
    sc_shaped_fir_run(modulator->filters[0], video, video, count);
    if (modulator->sound)
        sc_sound_modulator_real(modulator->sound, channel->sound.level, modulator->carrier, count);

    // A peak past half the sample rate would come out on the other side of the carrier.
    for (size_t i = 0; i < count; i++)
        video[i] =
            sc_clampf(turns_per_volt * (video[i] + modulator->carrier[i]), -MOST_TURNS, MOST_TURNS);
    modulator->phase = sc_oscillator_advance(modulator->phase, video, modulator->phases, count);
    sc_oscillator_complex(modulator->phases, FULL_SCALE, out, count);
}

void sc_atv_modulator_run(sc_atv_modulator *modulator, const float *composite, float *out,
                          size_t count)
{
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t part = count - done < CHUNK ? count - done : CHUNK;
        (modulator->channel.system ? run_am : run_fm)(modulator, composite + done, out + 2 * done,
                                                      part);
    }
}
