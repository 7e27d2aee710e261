// SPDX-License-Identifier: GPL-3.0-or-later
// Loops that VOLK has no kernel for are left to the compiler's vectoriser.
#pragma once

/// Compiles a function for AVX-512, AVX2 and plain x86-64, and picks one when the program loads.
/// 64-bit ARM always has NEON, so it needs no choice.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12 &&          \
    !defined(__SANITIZE_ADDRESS__)
#define SC_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define SC_VECTORISED
#endif

/// Before a short loop of a fixed length, so that the arrays that it indexes can be registers.
/// Given a count, clang would unroll a helper's loop before inlining had made its length known.
#ifdef __clang__
#define SC_UNROLLED _Pragma("clang loop unroll(full)")
#else
#define SC_UNROLLED _Pragma("GCC unroll 16")
#endif

/// For the helpers of an SC_VECTORISED function, which must be compiled as part of each version.
#define SC_INLINE static inline __attribute__((always_inline))
