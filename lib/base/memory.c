// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *sc_allocate_signal(size_t count, size_t size, sc_error *error)
{
    void *memory = NULL;
    size_t bytes;
    if (__builtin_mul_overflow(count ? count : 1, size, &bytes) ||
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
