// SPDX-License-Identifier: GPL-3.0-or-later
// What is saved with a picture: the time, and the receiver's report.
#pragma once

#include "picture/run.h"

#include <time.h>

enum { SC_MOST_NOTES = 12 };

typedef struct {
    const char *key;
    char text[sizeof(((sc_report *)0)->faults)];
} sc_note;

/// Returns how many there are. None is empty.
int sc_notes_of(const sc_report *report, time_t when, sc_note notes[SC_MOST_NOTES]);
