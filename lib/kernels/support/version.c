// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/kernel.h"
#include "kernels/support/multiversion.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

/// VOLK's machines have names such as "avx2_64_mmx_orc", which start with their best instructions.
static inline bool machine_is(const char *start)
{
    return strncmp(volk_get_machine(), start, strlen(start)) == 0;
}

sc_version sc_version_best(void)
{
#if defined(__x86_64__)
    // VOLK asks only for AVX-512's foundation, which has nothing for bytes or short vectors.
    __builtin_cpu_init();
    if (machine_is("avx512") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq"))
        return SC_AVX512;
    if (machine_is("avx512") || machine_is("avx2"))
        return SC_AVX2;
    if (machine_is("avx") || machine_is("sse4_1") || machine_is("sse4_2"))
        return SC_SSE4;
#elif defined(__aarch64__) || defined(__ARM_PCS_VFP)
    if (machine_is("neon"))
        return SC_NEON;
#endif
    return SC_PLAIN;
}

// VOLK reports the same machine under VOLK_GENERIC, and reads the variable as it picks each kernel.
sc_version sc_version_choose(void)
{
    return getenv("VOLK_GENERIC") ? SC_PLAIN : sc_version_best();
}

sc_version sc_version_chosen = SC_PLAIN;

__attribute__((constructor)) static void choose(void)
{
    sc_version_chosen = sc_version_choose();
}
