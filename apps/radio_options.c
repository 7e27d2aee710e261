// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio_options.h"

#include "base/choice.h"

app_radio app_radio_defaults(void)
{
    return (app_radio){.atv = {.deviation_hz = SC_ATV_DEVIATION_HZ,
                               .polarity = "positive",
                               .sound_hz = SC_ATV_SOUND_HZ}};
}

bool app_radio_settle(app_radio *radio, sc_error *error)
{
    static const char *const modulations[] = {"none", "am", "fm"};
    if (!radio->atv.modulation)
        radio->atv.modulation = radio->atv.system ? "am" : "none";
    const int index = SC_CHOOSE("modulation", radio->atv.modulation, modulations, error);
    if (index < 0)
        return false;
    radio->atv.emphasis = !radio->no_emphasis;
    radio->modulated = index > 0;
    radio->format = sc_sample_format_find(radio->format_name, radio->modulated, error);
    return radio->format != NULL;
}
