// SPDX-License-Identifier: GPL-3.0-or-later
// What the first bytes of raw samples show of their format. A name can mislead: unless it is told
// otherwise, GNU Radio writes floats, as release 1 of this module did, whatever the file is called.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// Some dozens of television lines at any usual rate.
enum { SC_SNIFF_BYTES = 1 << 18 };

/// Whether they are floats of a signal's size, which whole numbers almost never seem to be.
bool sc_sniff_floats(const uint8_t *bytes, size_t size);

/// Whether floats are I and Q in turn, not composite video. Where it is not plain, `otherwise`.
bool sc_sniff_complex(const uint8_t *bytes, size_t size, bool otherwise);
