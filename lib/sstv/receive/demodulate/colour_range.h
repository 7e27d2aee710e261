// SPDX-License-Identifier: GPL-3.0-or-later
// Whether a picture's Y, U and V were sent in the studio range or the full one.
#pragma once

#include "sstv/receive/demodulate/level_planes.h"

/// Read as studio range, a full-range picture has patches darker than black, brighter than white or
/// more saturated than any colour. One with no such patch is taken to be studio range, as most are.
sc_sstv_range sc_colour_range_of(const sc_level_planes *planes, const sc_level_planes *measured);
