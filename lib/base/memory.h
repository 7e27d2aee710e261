// SPDX-License-Identifier: GPL-3.0-or-later
// Memory for signals.
#pragma once

#include "base/error.h"

/// Uninitialised memory for free(), starting on a cache line; or NULL and an error. Megabytes of it
/// come in huge pages where the system has them: taking it a small page at a time can cost more
/// than the arithmetic that fills it.
void *sc_allocate_signal(size_t count, size_t size, sc_error *error);
