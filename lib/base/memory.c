// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *sc_allocate_signal(size_t count, size_t size, sc_error *error)
{
    void *memory = NULL;
    size_t bytes;
    const bool too_many = __builtin_mul_overflow(count ? count : 1, size, &bytes);
    // A last huge page that is mostly filled costs less than the faults of its small ones.
    if (bytes > HUGE_PAGE && bytes % HUGE_PAGE > HUGE_PAGE / 2 && bytes < SIZE_MAX - HUGE_PAGE)
        bytes += HUGE_PAGE - bytes % HUGE_PAGE;
    if (too_many ||
        posix_memalign(&memory, bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE, bytes) != 0) {
        sc_fail(error, "out of memory: %.0f MB were needed",
                ceil((double)count * (double)size / 1e6));
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    if (bytes >= HUGE_PAGE)
        madvise(memory, bytes / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}
