// SPDX-License-Identifier: GPL-3.0-or-later
// Takes out what lies well below the sync tone, where it is more than the noise beside the picture.
//
// No transmitter sends anything there, but an FM receiver's clicks come out of its de-emphasis as
// thumps, and its noise as a roar when the carrier fades. Either captures the detector and drags
// every plane towards zero, which in Y, U and V is green.
#pragma once

#include "sstv/receive/restore/passage.h"

sc_cleaner sc_filter_rumble;
