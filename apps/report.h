// SPDX-License-Identifier: GPL-3.0-or-later
// What `decode` prints about each picture.
#pragma once

#include "picture/run.h"

#include <stdio.h>

/// One line of JSON. A figure that was not measured, and a missing station ID, are null.
void app_report_json(FILE *stream, const char *file, const sc_report *report);

/// One line for people.
void app_report_text(FILE *stream, const char *file, const sc_report *report);
