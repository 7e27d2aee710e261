// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/tuning.h"

#include <math.h>
#include <stdio.h>

#define BLOCK_US 32
enum { BLOCK_MULTIPLE = 64 };

sc_atv_tuning sc_atv_tuning_of(const sc_atv_channel *channel)
{
    const sc_tv_family *family = channel->standard->family;
    return (sc_atv_tuning){
        .standard = channel->standard,
        .system = channel->system,
        .deviation_hz = fabs(channel->hz_per_volt) * (family->white_v - family->sync_v) / 2,
        .negative = channel->hz_per_volt < 0,
        .emphasis = channel->emphasis,
        // An AM system's sound is trapped even if it is not wanted, as it is probably there.
        .sound = channel->system ? channel->system->sound : channel->sound,
    };
}

double sc_atv_hz_per_volt(const sc_atv_tuning *tuning)
{
    const sc_tv_family *family = tuning->standard->family;
    return (tuning->negative ? -2 : 2) * tuning->deviation_hz / (family->white_v - family->sync_v);
}

double sc_atv_low_gain(const sc_atv_tuning *tuning)
{
    return tuning->emphasis ? pow(10, -tuning->standard->family->emphasis_a_db / 20) : 1;
}

void sc_atv_describe(const sc_atv_tuning *tuning, char *text, size_t size)
{
    char kind[96], sound[48] = "no sound";
    if (tuning->system)
        snprintf(kind, sizeof kind, "AM system %s%s", tuning->system->name,
                 tuning->mirrored ? ", mirrored" : "");
    else
        snprintf(kind, sizeof kind, "FM, deviation %.1f MHz, %s, %s", tuning->deviation_hz / 1e6,
                 tuning->negative ? "negative" : "positive",
                 tuning->emphasis ? "emphasis" : "no emphasis");
    if (tuning->sound.carrier_hz > 0)
        snprintf(sound, sizeof sound, "sound at %.3g MHz", tuning->sound.carrier_hz / 1e6);
    // Adding 0 turns -0 into 0.
    snprintf(text, size, "%s, carrier at %+.3f MHz, %s", kind,
             round(tuning->carrier_hz / 1e3) / 1e3 + 0.0, sound);
}

size_t sc_atv_block(double rate_hz)
{
    const size_t samples = (size_t)(BLOCK_US * rate_hz / 1e6);
    return (samples + BLOCK_MULTIPLE - 1) / BLOCK_MULTIPLE * BLOCK_MULTIPLE;
}
