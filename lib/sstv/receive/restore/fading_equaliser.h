// SPDX-License-Identifier: GPL-3.0-or-later
// Undoes the echoes of a fading path, and the tilt of a radio's audio.
//
// Either makes the envelope follow the tone, whereas what was sent had a steady one. So for each
// moment this finds the short filter that makes the envelope steady again (the constant-modulus
// method). That alone leaves the filter's delay free, and the rows ragged, so the tone must also be
// like that of the rows above and below.
#pragma once

#include "sstv/receive/restore/passage.h"

sc_cleaner sc_equalise_fading;
