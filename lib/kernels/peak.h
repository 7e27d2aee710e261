// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/support/kernel.h"

#include <stddef.h>

/// The greatest of the `count` columns' sums, or -INFINITY if there is none. NaN is passed over.
SC_KERNEL(float, sc_peak_of_sums, const float *const *rows, size_t row_count, size_t count);
