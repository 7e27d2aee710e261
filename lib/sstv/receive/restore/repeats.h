// SPDX-License-Identifier: GPL-3.0-or-later
// Combines successive receptions of one picture.
#pragma once

#include "sstv/receive/demodulate/level_planes.h"

/// Adds `earlier` into `latest`, each pixel by its variance, wherever the two restored pictures
/// agree as well as their noise allows. False, with nothing changed, if they are different
/// pictures.
bool sc_repeats_combine(const sc_level_planes *earlier, const sc_level_planes *earlier_restored,
                        const sc_level_planes *latest_restored, sc_level_planes *latest);
