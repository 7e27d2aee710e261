// SPDX-License-Identifier: GPL-3.0-or-later
// A progress bar on standard error, if that is a terminal.
#pragma once

/// Cheap to call often. `fraction` is negative or NaN if the total is not known.
void app_progress(const char *label, double fraction);

/// Removes the bar, before printing or at the end.
void app_progress_clear(void);
