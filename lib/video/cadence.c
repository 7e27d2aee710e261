// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/cadence.h"

static bool is_still(const sc_cadence *cadence)
{
    return cadence->frame_rate_hz == 0;
}

bool sc_cadence_check(const sc_cadence *cadence, sc_error *error)
{
    return (is_still(cadence) || sc_frame_rate_check(cadence->frame_rate_hz, error)) &&
           sc_check_range("the number of frames", (double)cadence->frames, 0, 1e15, "", error);
}

bool sc_cadence_ended(const sc_cadence *cadence)
{
    if (is_still(cadence))
        return !cadence->live && cadence->sent > 0;
    return cadence->frames > 0 && cadence->sent >= cadence->frames;
}

bool sc_cadence_due(const sc_cadence *cadence, double *time_s)
{
    *time_s = is_still(cadence) ? 0 : (double)cadence->sent / cadence->frame_rate_hz;
    return !sc_cadence_ended(cadence) &&
           (!is_still(cadence) || cadence->sent == 0 || cadence->changed);
}

sc_run sc_cadence_send(sc_cadence *cadence, const sc_picture *picture)
{
    const uint64_t frame = cadence->sent++;
    cadence->changed = false;
    return is_still(cadence) ? sc_run_of_picture(picture, 0, 0)
                             : sc_run_of_frame(picture, frame, cadence->frame_rate_hz);
}
