// SPDX-License-Identifier: GPL-3.0-or-later
// Runs a kernel's check, for the program that lists them.
#pragma once

#include "kernels/support/qa_check.h"

typedef struct {
    uint64_t seed;
    size_t count;
    size_t alignment; ///< of the first buffer, in items past a cache line; the others' is random
} sc_trial;

enum { SC_TRIAL_TEXT = 128 };

/// Whether a version agrees with the plain one. If not, describes the first difference.
bool sc_trial_compare(const sc_check_entry *entry, sc_version version, sc_trial trial,
                      char difference[SC_TRIAL_TEXT]);

/// Whether that comparison finds faults that are planted for it.
bool sc_trial_finds_faults(void);

/// Nanoseconds of processor time for each of `count`; 0 if VOLK's is asked for and there is none.
double sc_trial_time(const sc_check_entry *entry, sc_version version, bool volk, size_t count);
