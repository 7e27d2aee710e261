// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/support/kernel.h"
#include "kernels/support/multiversion.h"

#include <stdlib.h>
#include <volk/volk.h>

/// The instruction sets of VOLK's machine, as bits, from two kernels that between them have them
/// all. volk_get_machine() would question the processor a second time, which takes 10 ms under a
/// hypervisor.
static inline unsigned machine_sets(void)
{
    const volk_func_desc_t kernels[] = {volk_32f_sin_32f_get_func_desc(),
                                        volk_32f_x2_dot_prod_32f_get_func_desc()};
    unsigned sets = 0;
    for (size_t k = 0; k < sizeof kernels / sizeof *kernels; k++)
        for (size_t i = 0; i < kernels[k].n_impls; i++)
            sets |= (unsigned)kernels[k].impl_deps[i];
    return sets;
}

sc_version sc_version_best(void)
{
#if defined(__x86_64__)
    const unsigned sets = machine_sets();
    // VOLK asks only for AVX-512's foundation, which has nothing for bytes or short vectors.
    __builtin_cpu_init();
    if (sets >> LV_AVX512F & 1 && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq"))
        return SC_AVX512;
    if (sets >> LV_AVX2 & 1)
        return SC_AVX2;
    if (sets >> LV_SSE4_1 & 1)
        return SC_SSE4;
#elif defined(__aarch64__) || defined(__ARM_PCS_VFP)
    if (machine_sets() >> LV_NEON & 1)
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
