// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/atv_demodulator.h"

#include "dsp/discriminator.h"
#include "dsp/finite.h"
#include "dsp/lanes.h"
#include "dsp/shaped_fir.h"
#include "tv/receive/am_detector.h"
#include "tv/receive/fm_unfolder.h"
#include "tv/receive/lock/line_lock.h"
#include "tv/receive/sound_detector.h"

#include <math.h>
#include <stdlib.h>

#define BLOCK_US 32
#define SOUND_GUARD_HZ 0.1e6 // the video filter stops this far below the sound carrier
#define NARROWEST_EDGE_HZ 0.4e6
#define USUAL_EDGE_HZ 0.7e6
#define COLOUR_GUARD_HZ 0.35e6 // the edge is narrowed to pass this much above the subcarrier
#define TYPICAL_MEAN_V 0.25f

struct sc_atv_demodulator {
    sc_atv_channel channel;
    size_t block;
    double pass_hz, stop_hz;
    float *i, *q;       // the last sample of the block before, then this block
    sc_am_detector *am; // NULL for FM
    sc_fm_unfolder unfolder;
    float emphasis_decay, emphasis_state;
    sc_shaped_fir *video_filter;
    sc_sound_detector *sound; // NULL for none
    sc_tv_line_lock *lock;
};

// CCIR 405 is a shelf. Undone, its zero becomes a pole whose tail is too long for a short filter,
// so a recursive filter has that pole, and the video filter has the rest.
static sc_response deemphasis_remainder(const sc_atv_demodulator *demodulator, double hz)
{
    const sc_tv_family *family = demodulator->channel.standard->family;
    sc_response wanted =
        sc_response_shelf(sqrt(family->emphasis_b) * hz / 1e6, sqrt(family->emphasis_c) * hz / 1e6);
    const double decay = demodulator->emphasis_decay;
    const double rad = 2 * M_PI * hz / demodulator->channel.rate_hz;
    const double real = 1 - decay * cos(rad), imaginary = decay * sin(rad);
    wanted.gain *= pow(10, family->emphasis_a_db / 20) * hypot(real, imaginary) / (1 - decay);
    wanted.phase_rad += atan2(imaginary, real);
    return wanted;
}

static sc_response video_response(double hz, const void *context)
{
    const sc_atv_demodulator *demodulator = context;
    sc_response response = {1, 0};
    if (demodulator->channel.emphasis)
        response = deemphasis_remainder(demodulator, hz);
    response.gain *= sc_response_edge(hz, demodulator->pass_hz, demodulator->stop_hz);
    return response;
}

// An AM system's sound is trapped even if it is not wanted, as it is probably there.
static void plan_video_filter(sc_atv_demodulator *demodulator)
{
    const sc_atv_channel *channel = &demodulator->channel;
    const sc_tv_family *family = channel->standard->family;
    const double video_hz = channel->system ? channel->system->upper_hz : family->video_hz;
    const double sound_hz =
        channel->system ? channel->system->sound.carrier_hz : channel->sound.carrier_hz;
    const double stop_hz = sound_hz > 0 ? sound_hz - SOUND_GUARD_HZ : video_hz + NARROWEST_EDGE_HZ;
    demodulator->stop_hz = fmin(fmin(stop_hz, video_hz + USUAL_EDGE_HZ), channel->rate_hz / 2);
    const double pass_hz = fmax(demodulator->stop_hz - USUAL_EDGE_HZ,
                                channel->standard->subcarrier_hz + COLOUR_GUARD_HZ);
    demodulator->pass_hz = fmin(pass_hz, demodulator->stop_hz - NARROWEST_EDGE_HZ);
    demodulator->emphasis_decay =
        (float)exp(-2 * M_PI * 1e6 / sqrt(family->emphasis_c) / channel->rate_hz);
}

static bool build(sc_atv_demodulator *demodulator, sc_error *error)
{
    const sc_atv_channel *channel = &demodulator->channel;
    const double rate_hz = channel->rate_hz;
    const size_t block = sc_round_up((size_t)(BLOCK_US * rate_hz / 1e6), 8 * SC_LANES);
    demodulator->block = block;
    plan_video_filter(demodulator);
    demodulator->video_filter = sc_shaped_fir_create(
        video_response, demodulator, rate_hz, demodulator->stop_hz - demodulator->pass_hz, error);
    demodulator->i = sc_allocate(block + 1, sizeof(float), error);
    demodulator->q = sc_allocate(block + 1, sizeof(float), error);
    demodulator->lock = sc_tv_line_lock_create(NULL, rate_hz, error);
    if (!demodulator->video_filter || !demodulator->i || !demodulator->q || !demodulator->lock)
        return false;
    if (channel->sound.carrier_hz > 0) {
        demodulator->sound = sc_sound_detector_create(channel, block, error);
        if (!demodulator->sound)
            return false;
    }
    if (channel->system) {
        demodulator->am = sc_am_detector_create(channel->system->lower_hz, rate_hz, block, error);
        return demodulator->am != NULL;
    }
    demodulator->unfolder =
        (sc_fm_unfolder){.fold_v = (float)fabs(rate_hz / channel->hz_per_volt), .rate_hz = rate_hz};
    return true;
}

sc_atv_demodulator *sc_atv_demodulator_create(const sc_atv_config *config, sc_error *error)
{
    sc_atv_demodulator *demodulator = sc_allocate(1, sizeof *demodulator, error);
    if (demodulator && sc_atv_channel_init(&demodulator->channel, config, error) &&
        build(demodulator, error))
        return demodulator;
    sc_atv_demodulator_destroy(demodulator);
    return NULL;
}

void sc_atv_demodulator_destroy(sc_atv_demodulator *demodulator)
{
    if (!demodulator)
        return;
    free(demodulator->i);
    free(demodulator->q);
    sc_am_detector_destroy(demodulator->am);
    sc_shaped_fir_destroy(demodulator->video_filter);
    sc_sound_detector_destroy(demodulator->sound);
    sc_tv_line_lock_destroy(demodulator->lock);
    free(demodulator);
}

size_t sc_atv_demodulator_block(const sc_atv_demodulator *demodulator)
{
    return demodulator->block;
}

SC_VECTORISED static void split(const float *radio, float *restrict i, float *restrict q,
                                size_t count)
{
    for (size_t n = 0; n < count; n++) {
        i[n] = sc_finite(radio[2 * n]);
        q[n] = sc_finite(radio[2 * n + 1]);
    }
}

SC_VECTORISED static void scale(float *video, float gain, float offset, size_t count)
{
    for (size_t n = 0; n < count; n++)
        video[n] = gain * video[n] + offset;
}

static void detect_fm(sc_atv_demodulator *demodulator, float *video)
{
    const sc_atv_channel *channel = &demodulator->channel;
    const size_t block = demodulator->block;
    sc_discriminate(demodulator->i + 1, demodulator->q + 1, video, block);
    demodulator->i[0] = demodulator->i[block];
    demodulator->q[0] = demodulator->q[block];
    scale(video, (float)(channel->rate_hz / channel->hz_per_volt),
          channel->emphasis ? 0 : channel->centre_v, block);
    if (!channel->emphasis && demodulator->unfolder.fold_v < SC_FM_WIDEST_FOLD_V)
        sc_fm_unfold(&demodulator->unfolder, video, block);
}

static void deemphasise(sc_atv_demodulator *demodulator, float *video)
{
    const float decay = demodulator->emphasis_decay;
    float state = demodulator->emphasis_state;
    for (size_t n = 0; n < demodulator->block; n++)
        video[n] = state = decay * state + (1 - decay) * video[n];
    // Left to decay through silence, the state would go subnormal, which is very slow.
    demodulator->emphasis_state = fabsf(state) < 1e-9f ? 0 : state;
}

// The detector's output at blanking, and the gain from there to volts. For AM the carrier's
// strength at blanking sets the gain. For FM the blanking level shows the tuning error.
static void find_levels(const sc_atv_demodulator *demodulator, const sc_locked_line *line,
                        float *blanking, float *gain)
{
    const sc_atv_channel *channel = &demodulator->channel;
    if (!demodulator->am) {
        *blanking = line->line_locked ? line->blanking : channel->emphasis ? -channel->centre_v : 0;
        *gain = 1;
        return;
    }
    const float zero_v = channel->blanking_level / channel->level_per_volt; // below blanking
    const float mean = copysignf(sc_am_detector_mean(demodulator->am), zero_v);
    *blanking = line->line_locked ? line->blanking : mean * zero_v / (zero_v + TYPICAL_MEAN_V);
    *gain = fabsf(zero_v) / fmaxf(fabsf(*blanking), fabsf(mean) / 8 + 1e-9f);
}

static void set_levels(sc_atv_demodulator *demodulator, float *video)
{
    for (size_t done = 0; done < demodulator->block;) {
        sc_locked_line line = sc_tv_line_lock_coming(demodulator->lock);
        const size_t count =
            sc_tv_line_lock_write(demodulator->lock, video + done, demodulator->block - done);
        float blanking, gain;
        find_levels(demodulator, &line, &blanking, &gain);
        scale(video + done, gain, -gain * blanking, count);
        done += count;
        sc_tv_line_lock_read(demodulator->lock, &line);
    }
}

size_t sc_atv_demodulator_run(sc_atv_demodulator *demodulator, const float *radio, float *video,
                              float *audio)
{
    const size_t block = demodulator->block;
    float *i = demodulator->i + 1, *q = demodulator->q + 1;
    split(radio, i, q, block);
    if (demodulator->am) {
        sc_am_detector_run(demodulator->am, i, q, video);
        scale(video, copysignf(1, demodulator->channel.level_per_volt), 0, block);
    } else {
        detect_fm(demodulator, video);
    }

    size_t audio_count = 0;
    if (audio && demodulator->sound)
        audio_count = demodulator->am
                          ? sc_sound_detector_run(demodulator->sound, i, q, audio)
                          : sc_sound_detector_run(demodulator->sound, video, NULL, audio);
    if (demodulator->channel.emphasis)
        deemphasise(demodulator, video);
    sc_shaped_fir_run(demodulator->video_filter, video, video, block);
    set_levels(demodulator, video);
    return audio_count;
}
