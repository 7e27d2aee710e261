// SPDX-License-Identifier: GPL-3.0-or-later
// The time-base corrector. It draws a smoothing spline through a field's sync edges, as stiff as
// the edges themselves show to be right: straight for a studio's, supple for a disc's or a tape's.
#pragma once

#include "tv/receive/field/field.h"

/// Replaces the flywheel's `sync_at` and `period` on every line.
void sc_time_base_correct(sc_tv_field *field);
