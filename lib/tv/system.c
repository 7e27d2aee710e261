// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/system.h"

#include "base/choice.h"

#include <math.h>
#include <strings.h>

#define SOUND_SIDEBAND_HZ 0.25e6
#define LEAST_AUDIO_RATE_HZ 8e3
#define MOST_AUDIO_RATE_HZ 192e3
#define LEAST_DEVIATION_HZ 0.1e6
#define MOST_DEVIATION_HZ 16e6
#define MOST_SOUND_HZ 9e6
#define FM_SUBCARRIER_V 0.06f

// An FM sound subcarrier must be clear of the colour, or in monochrome of a tolerable picture.
#define SOUND_CLEARANCE_HZ 0.9e6
#define LEAST_VIDEO_HZ 3e6

// The sound carrier is 13 dB or 10 dB below the peak vision carrier.
#define FM_SOUND_625(hz, part)                                                                     \
    {                                                                                              \
        .carrier_hz = (hz), .deviation_hz = 50e3, .emphasis_us = 50, .level = (part)               \
    }
#define SYSTEM_B                                                                                   \
    .lower_hz = 0.75e6, .upper_hz = 5.0e6, .sync_level = 1, .white_level = 0.125f,                 \
    .sound = FM_SOUND_625(5.5e6, 0.224f)
#define SYSTEM_D                                                                                   \
    .lower_hz = 0.75e6, .upper_hz = 6.0e6, .sync_level = 1, .white_level = 0.125f,                 \
    .sound = FM_SOUND_625(6.5e6, 0.224f)
#define SYSTEM_M                                                                                   \
    .lower_hz = 0.75e6, .upper_hz = 4.2e6, .sync_level = 1, .white_level = 0.125f,                 \
    .sound = {.carrier_hz = 4.5e6, .deviation_hz = 25e3, .emphasis_us = 75, .level = 0.316f}

const sc_tv_system sc_tv_systems[] = {
    {.name = "b", SYSTEM_B},
    {.name = "g", SYSTEM_B},
    {.name = "i",
     .lower_hz = 1.25e6,
     .upper_hz = 5.5e6,
     .sync_level = 1,
     .white_level = 0.2f,
     .sound = FM_SOUND_625(5.9996e6, 0.316f)},
    {.name = "d", SYSTEM_D},
    {.name = "k", SYSTEM_D},
    {.name = "m", SYSTEM_M},
    {.name = "n", SYSTEM_M},
    // The sync may be anywhere under 6 %. Here it keeps blanking within 2 of its 30 %.
    {.name = "l",
     .lower_hz = 1.25e6,
     .upper_hz = 6.0e6,
     .sync_level = 0.025f,
     .white_level = 1,
     .sound = {.carrier_hz = 6.5e6, .level = 0.178f}},
};

const size_t sc_tv_system_count = SC_COUNT(sc_tv_systems);

const sc_tv_system *sc_tv_system_find(const char *name, const sc_tv_standard *standard,
                                      sc_error *error)
{
    if (!name || !*name || strcasecmp(name, "auto") == 0)
        name = standard->system;
    const int index = SC_CHOOSE("system", name, sc_tv_systems, error);
    return index < 0 ? NULL : &sc_tv_systems[index];
}

static bool init_am(sc_atv_channel *channel, const sc_atv_config *config, sc_error *error)
{
    const sc_tv_system *system = sc_tv_system_find(config->system, channel->standard, error);
    if (!system)
        return false;
    if (channel->standard->subcarrier_hz > system->upper_hz)
        return sc_fail(error, "system %s is too narrow for %s colour: choose b, g, i, d, k or l",
                       system->name, channel->standard->name);
    const sc_tv_family *family = channel->standard->family;
    channel->system = system;
    channel->level_per_volt =
        (system->white_level - system->sync_level) / (family->white_v - family->sync_v);
    channel->blanking_level = system->sync_level - family->sync_v * channel->level_per_volt;
    channel->sound = system->sound;
    return true;
}

sc_tv_sound sc_atv_subcarrier(double hz)
{
    return (sc_tv_sound)FM_SOUND_625(hz, FM_SUBCARRIER_V);
}

static bool init_fm(sc_atv_channel *channel, const sc_atv_config *config, sc_error *error)
{
    static const char *const polarities[] = {"positive", "negative"};
    const int negative = SC_CHOOSE("polarity", config->polarity, polarities, error);
    if (negative < 0)
        return false;
    if (!(config->deviation_hz >= LEAST_DEVIATION_HZ && config->deviation_hz <= MOST_DEVIATION_HZ))
        return sc_fail(error, "a deviation of %g MHz is out of range: choose %g to %g MHz",
                       config->deviation_hz / 1e6, LEAST_DEVIATION_HZ / 1e6,
                       MOST_DEVIATION_HZ / 1e6);

    const sc_tv_family *family = channel->standard->family;
    const double least_sound_hz = sc_tv_round_up_hz(
        fmax(channel->standard->subcarrier_hz, LEAST_VIDEO_HZ) + SOUND_CLEARANCE_HZ);
    if (config->audio_rate_hz != 0 &&
        !(config->sound_hz >= least_sound_hz && config->sound_hz <= MOST_SOUND_HZ))
        return sc_fail(error, "a sound subcarrier at %g MHz does not suit %s: choose %g to %g MHz",
                       config->sound_hz / 1e6, channel->standard->name, least_sound_hz / 1e6,
                       MOST_SOUND_HZ / 1e6);

    channel->hz_per_volt =
        (negative ? -2 : 2) * config->deviation_hz / (family->white_v - family->sync_v);
    channel->centre_v = (family->white_v + family->sync_v) / 2;
    channel->emphasis = config->emphasis;
    channel->sound = sc_atv_subcarrier(config->sound_hz);
    return true;
}

// Names whichever needs the highest rate, so that the rate it gives will do.
static bool check_rate(const sc_atv_channel *channel, double deviation_hz, sc_error *error)
{
    const double for_sound_hz =
        sc_tv_round_up_hz(2 * (channel->sound.carrier_hz + SOUND_SIDEBAND_HZ));
    const double least_hz = fmax(for_sound_hz, 2 * deviation_hz);
    if (least_hz > sc_tv_least_rate_hz(channel->standard) && channel->rate_hz < least_hz) {
        const bool sound = least_hz == for_sound_hz;
        return sc_fail(error,
                       "a sample rate of %g MS/s cannot hold %s %g MHz: the least is %g MS/s",
                       channel->rate_hz / 1e6, sound ? "the sound at" : "a deviation of",
                       (sound ? channel->sound.carrier_hz : deviation_hz) / 1e6, least_hz / 1e6);
    }
    return sc_tv_check_rate(channel->standard, channel->rate_hz, error);
}

bool sc_atv_channel_init(sc_atv_channel *channel, const sc_atv_config *config, sc_error *error)
{
    static const char *const modulations[] = {"am", "fm"};
    *channel = (sc_atv_channel){
        .standard = sc_tv_standard_find(config->standard, error),
        .rate_hz = config->rate_hz,
        .audio_rate_hz = config->audio_rate_hz,
    };
    if (!channel->standard)
        return false;
    const int fm = SC_CHOOSE("modulation", config->modulation, modulations, error);
    if (fm < 0 || !(fm ? init_fm : init_am)(channel, config, error))
        return false;

    if (config->audio_rate_hz == 0)
        channel->sound = (sc_tv_sound){0};
    else if (!(config->audio_rate_hz >= LEAST_AUDIO_RATE_HZ &&
               config->audio_rate_hz <= MOST_AUDIO_RATE_HZ))
        return sc_fail(
            error, "an audio rate of %g Hz is out of range: choose %g to %g Hz, or 0 for no sound",
            config->audio_rate_hz, LEAST_AUDIO_RATE_HZ, MOST_AUDIO_RATE_HZ);
    return check_rate(channel, fm ? config->deviation_hz : 0, error);
}
