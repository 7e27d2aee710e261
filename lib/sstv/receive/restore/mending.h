// SPDX-License-Identifier: GPL-3.0-or-later
// Fills what was lost in a crash, a fade or a jump from the rows above and below.
#pragma once

#include <stdbool.h>

/// Each pixel that is much noisier than those above and below it is drawn towards them, and its
/// variance brought down to match. None is left above `worst`, and none below `harmless` is
/// touched. False if there is no memory.
bool sc_mend(float *levels, float *variance, int width, int height, float harmless, float worst);
