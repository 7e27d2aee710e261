// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/output.h"
#include "picture/run.h"

#include <time.h>

/// Writes a whole picture with its shape, and with its report and the time as "key: value"
/// comments.
bool sc_jpeg_write(sc_output *output, const sc_run *whole, time_t when, sc_error *error);
