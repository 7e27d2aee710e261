// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/notes.h"

#include <math.h>
#include <stdio.h>

static sc_note *add_text(sc_note *note, const char *key, const char *text)
{
    note->key = key;
    snprintf(note->text, sizeof note->text, "%s", text);
    return *text ? note + 1 : note;
}

/// Not through "%f", whose decimal point follows the locale of the program that we are part of.
static sc_note *add_number(sc_note *note, const char *key, double value, int places)
{
    if (!(fabs(value) < 1e12))
        return note;
    const long long unit = llround(pow(10, places)), scaled = llround(fabs(value) * (double)unit);
    char text[48];
    snprintf(text, sizeof text, "%s%lld.%0*lld", value < 0 && scaled ? "-" : "", scaled / unit,
             places, scaled % unit);
    return add_text(note, key, text);
}

int sc_notes_of(const sc_report *report, time_t when, sc_note notes[SC_MOST_NOTES])
{
    char utc[32];
    struct tm parts;
    strftime(utc, sizeof utc, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&when, &parts));
    sc_note *next = add_text(notes, "Software", "gr-sstvconv");
    next = add_text(next, "time", utc);
    next = add_text(next, "mode", report->mode);
    next = add_text(next, "station_id", report->station_id);
    next = add_text(next, "range", report->range);
    next = add_text(next, "faults", report->faults);
    if (report->measured) {
        next = add_text(next, "complete", report->complete ? "true" : "false");
        next = add_number(next, "start", report->start_s, 3);
        next = add_number(next, "snr_db", report->snr_db, 1);
        next = add_number(next, "offset_hz", report->offset_hz, 1);
        next = add_number(next, "clock_ppm", report->clock_ppm, 1);
    }
    return (int)(next - notes);
}
