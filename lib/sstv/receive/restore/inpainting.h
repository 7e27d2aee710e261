// SPDX-License-Identifier: GPL-3.0-or-later
// Fills what was lost in a crash, a fade or a jump from the rows above and below.
#pragma once

#include <stdbool.h>

/// Marks as lost the pixels that stand out from the rows above and below, where `unsteady` shows
/// that a click could be the cause. `stages` of smoothing make a click one smooth bump, and `least`
/// is the height from which it is taken for one; twice that where the variance is `noisy`.
bool sc_reject_clicks(const float *levels, const float *unsteady, float *variance, int width,
                      int height, int stages, float least, float noisy);

/// Each pixel that is much noisier than those above and below it is drawn towards them, and its
/// variance brought down to match. None is left above `worst`, and none below `harmless` is
/// touched. False if there is no memory.
bool sc_inpaint(float *levels, float *variance, int width, int height, float harmless, float worst);
