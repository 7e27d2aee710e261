// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv_findings.h"

#include "progress.h"

#include <stdio.h>

void app_tv_tell_radio(app_tv_findings *told, sc_atv_finding finding, bool wants_sound)
{
    if (!sc_atv_finding_is_news(&told->radio, &finding))
        return;
    told->radio = finding;
    char text[SC_ATV_DESCRIPTION_SIZE];
    sc_atv_describe(&finding.signal, text, sizeof text);
    app_progress_clear();
    fprintf(stderr, "radio: %s\n", text);
    if (finding.conflict)
        fprintf(stderr, "sstvconv: warning: the signal disagrees with the %s that was given\n",
                finding.conflict);
    if (wants_sound && finding.signal.sound.carrier_hz == 0)
        fputs("sstvconv: warning: no sound carrier was found\n", stderr);
}

void app_tv_tell_video(app_tv_findings *told, sc_composite_signal signal, const sc_report *report,
                       const char *named)
{
    if (!signal.standard ||
        (signal.standard == told->video.standard && signal.inverted == told->video.inverted))
        return;
    told->video = signal;
    app_progress_clear();
    fprintf(stderr, "video: %s%s, %g lines a field, %.0f lines a second", signal.standard->name,
            signal.inverted ? ", inverted" : "", signal.field_lines, signal.line_hz);
    if (report->measured)
        fprintf(stderr, ", SNR %.0f dB", report->snr_db);
    fputc('\n', stderr);
    if (signal.disagrees)
        fprintf(stderr, "sstvconv: warning: the signal is %s, and disagrees with --standard %s\n",
                signal.standard->name, named);
}
