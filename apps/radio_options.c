// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio_options.h"

#include "base/choice.h"

#include <math.h>
#include <strings.h>

enum { NONE, AM, FM };
static const char *const modulations[] = {[NONE] = "none", [AM] = "am", [FM] = "fm"};

app_radio app_radio_defaults(void)
{
    return (app_radio){.atv = {.deviation_hz = NAN, .sound_hz = NAN}};
}

/// The name of an option that was given and is only for FM, or NULL.
static const char *fm_option(const app_radio *radio)
{
    return !isnan(radio->atv.deviation_hz) ? "--deviation"
           : !isnan(radio->atv.sound_hz)   ? "--sound-carrier"
           : radio->atv.polarity           ? "--polarity"
           : radio->no_emphasis            ? "--no-emphasis"
                                           : NULL;
}

bool app_radio_choose_modulation(app_radio *radio, bool receiving, sc_error *error)
{
    sc_atv_config *atv = &radio->atv;
    const char *for_fm = fm_option(radio);
    if (receiving && atv->modulation && strcasecmp(atv->modulation, "auto") == 0)
        atv->modulation = NULL;
    if (receiving && !atv->modulation && !atv->system && !for_fm)
        return true;
    if (!atv->modulation)
        atv->modulation = modulations[atv->system ? AM : for_fm ? FM : NONE];
    const int modulation = SC_CHOOSE("modulation", atv->modulation, modulations, error);
    if (modulation < 0)
        return false;
    if (atv->system && modulation != AM)
        return sc_fail(error, "--system is only for --modulation am");
    if (for_fm && modulation != FM)
        return sc_fail(error, "%s is only for --modulation fm", for_fm);
    radio->modulated = modulation != NONE;
    return true;
}

bool app_radio_settle(app_radio *radio, sc_error *error)
{
    sc_atv_config *atv = &radio->atv;
    if (!app_radio_choose_modulation(radio, false, error))
        return false;
    atv->deviation_hz = isnan(atv->deviation_hz) ? SC_ATV_DEVIATION_HZ : atv->deviation_hz;
    atv->sound_hz = isnan(atv->sound_hz) ? SC_ATV_SOUND_HZ : atv->sound_hz;
    atv->polarity = atv->polarity ? atv->polarity : "positive";
    atv->emphasis = !radio->no_emphasis;
    radio->format = sc_sample_format_find(radio->format_name, radio->modulated, error);
    return radio->format != NULL;
}
