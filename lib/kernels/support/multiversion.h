// SPDX-License-Identifier: GPL-3.0-or-later
// Function multiversioning, for a loop that is worth vectorising but is too bound up with its
// object to be a kernel. Unlike target_clones, it works with any GCC or clang and under the
// sanitizers, and follows the kernels' choice.
#pragma once

#include "base/simd.h"
#include "kernels/support/kernel.h"

/// sc_version_choose(), as it was when the program loaded.
extern sc_version sc_version_chosen;

/// Begins a function's definition. Its helpers must be SC_INLINE, to be part of each version.
///     static SC_MULTIVERSION(void, halve, (float *samples, int count), (samples, count))
// NOLINTBEGIN(bugprone-macro-parentheses)
#if defined(__x86_64__)
#define SC_CLONE(result, name, suffix, attribute, parameters, arguments)                           \
    __extension__ __attribute__((attribute)) static result name##_##suffix parameters              \
    {                                                                                              \
        return name##_body arguments;                                                              \
    }
#define SC_MULTIVERSION(result, name, parameters, arguments)                                       \
    result name parameters;                                                                        \
    SC_INLINE result name##_body parameters;                                                       \
    SC_CLONE(result, name, plain, noinline, parameters, arguments)                                 \
    SC_CLONE(result, name, avx2, target("avx2,fma"), parameters, arguments)                        \
    SC_CLONE(result, name, avx512, target("avx2,fma,avx512f,avx512vl,avx512bw,avx512dq"),          \
             parameters, arguments)                                                                \
    __extension__ result name parameters                                                           \
    {                                                                                              \
        return (sc_version_chosen == SC_AVX2     ? name##_avx2                                     \
                : sc_version_chosen == SC_AVX512 ? name##_avx512                                   \
                                                 : name##_plain) arguments;                        \
    }                                                                                              \
    SC_INLINE result name##_body parameters
#else // 64-bit ARM always has NEON, so it needs no choice.
#define SC_MULTIVERSION(result, name, parameters, arguments) result name parameters
#endif
// NOLINTEND(bugprone-macro-parentheses)
