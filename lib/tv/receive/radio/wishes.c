// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/wishes.h"

#include <math.h>
#include <strings.h>

#define WRONG_DEVIATION 1.5 // a ratio. Less than this only changes a level that is put right later
#define WRONG_SOUND_HZ 0.15e6

static bool is_given(const char *word)
{
    return word && *word && strcasecmp(word, "auto") != 0;
}

bool sc_atv_wishes_init(sc_atv_wishes *wishes, const sc_atv_reception *reception, sc_error *error)
{
    sc_atv_config config = reception->given;
    const bool modulation = is_given(config.modulation);
    *wishes = (sc_atv_wishes){
        .standard = is_given(config.standard),
        .modulation = modulation,
        .system = is_given(config.system),
        .deviation = modulation && !isnan(config.deviation_hz),
        .polarity = modulation && is_given(config.polarity),
        .emphasis = modulation && !reception->find_emphasis,
        .sound = modulation && !isnan(config.sound_hz),
    };
    if (!sc_tv_check_rate(NULL, config.rate_hz, error))
        return false;
    if (reception->doubled && config.rate_hz > SC_TV_MAX_RATE_HZ / 2)
        return sc_fail(error, "a sample rate of %g MS/s is too high to double: the most is %g MS/s",
                       config.rate_hz / 1e6, SC_TV_MAX_RATE_HZ / 2e6);

    // The rate is checked against what was given, and not against what is only usual.
    config.standard = wishes->standard ? config.standard : "mono-625";
    config.modulation = modulation ? config.modulation : "am";
    config.polarity = wishes->polarity ? config.polarity : "positive";
    config.deviation_hz =
        wishes->deviation ? config.deviation_hz : fmin(SC_ATV_DEVIATION_HZ, config.rate_hz / 3);
    config.sound_hz = wishes->sound ? config.sound_hz : SC_ATV_SOUND_HZ;
    config.emphasis = config.emphasis || !wishes->emphasis;
    config.rate_hz *= reception->doubled ? 2 : 1;
    const bool fm = strcasecmp(config.modulation, "fm") == 0;
    sc_atv_channel channel;
    if (!(fm ? wishes->sound : wishes->system || (modulation && wishes->standard))) {
        const double audio_rate_hz = config.audio_rate_hz;
        config.audio_rate_hz = 0;
        if (!sc_atv_channel_init(&channel, &config, error))
            return false;
        config.audio_rate_hz = audio_rate_hz;
        config.rate_hz = SC_TV_MAX_RATE_HZ;
    }
    if (!sc_atv_channel_init(&channel, &config, error))
        return false;
    wishes->tuning = sc_atv_tuning_of(&channel);
    if (fm && wishes->sound && config.sound_hz > SC_ATV_SOUND_HZ / 2)
        wishes->tuning.sound = sc_atv_subcarrier(config.sound_hz);
    return true;
}

static bool is_positive(const sc_tv_system *system)
{
    return system->white_level > system->sync_level;
}

static const char *apply_am(const sc_atv_wishes *wishes, sc_atv_tuning *tuning)
{
    const sc_tv_system *given = wishes->tuning.system;
    if (!wishes->system || !given)
        return NULL;
    const bool wrong = is_positive(given) != is_positive(tuning->system) ||
                       (tuning->sound.carrier_hz > 0 &&
                        fabs(tuning->sound.carrier_hz - given->sound.carrier_hz) > WRONG_SOUND_HZ);
    tuning->system = given;
    tuning->sound = given->sound;
    return wrong ? "system" : NULL;
}

static const char *apply_fm(const sc_atv_wishes *wishes, sc_atv_tuning *tuning)
{
    const sc_atv_tuning *given = &wishes->tuning;
    const char *conflict = NULL;
    if (wishes->sound && given->sound.carrier_hz > 0) {
        if (tuning->sound.carrier_hz > 0 && !tuning->two_sounds &&
            fabs(tuning->sound.carrier_hz - given->sound.carrier_hz) > WRONG_SOUND_HZ)
            conflict = "sound subcarrier";
        tuning->sound = given->sound;
    }
    if (wishes->deviation) {
        if (fabs(log(tuning->deviation_hz / given->deviation_hz)) > log(WRONG_DEVIATION))
            conflict = "deviation";
        tuning->deviation_hz = given->deviation_hz;
    }
    if (wishes->emphasis && tuning->emphasis != given->emphasis) {
        conflict = "emphasis";
        tuning->emphasis = given->emphasis;
    }
    if (wishes->polarity && tuning->negative != given->negative) {
        conflict = "polarity";
        tuning->negative = given->negative;
    }
    return conflict;
}

sc_atv_tuning sc_atv_wishes_apply(const sc_atv_wishes *wishes, const sc_atv_tuning *found,
                                  const char **conflict)
{
    if (wishes->modulation && !wishes->tuning.system != !found->system) {
        *conflict = "modulation";
        return wishes->tuning;
    }
    sc_atv_tuning tuning = *found;
    // Otherwise the colour is not known yet, and room is left for the highest subcarrier.
    tuning.standard =
        wishes->standard
            ? wishes->tuning.standard
            : sc_tv_standard_find(found->standard->lines > 600 ? "pal" : "pal-60", NULL);
    *conflict = tuning.system ? apply_am(wishes, &tuning) : apply_fm(wishes, &tuning);
    return tuning;
}
