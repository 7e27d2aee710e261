// SPDX-License-Identifier: GPL-3.0-or-later
// Undoes clipping and one-sided distortion.
//
// Either adds harmonics of the tone, and at a low sample rate their aliases. They beat with the
// tone and ripple its envelope. This makes each harmonic afresh from the signal's phase, finds by
// least squares how much of it leaves the envelope steadiest, and subtracts that much.
#pragma once

#include "sstv/receive/restore/passage.h"

sc_cleaner sc_cancel_harmonics;
