// SPDX-License-Identifier: GPL-3.0-or-later
// Loops that VOLK has no kernel for are left to the compiler's vectoriser.
#pragma once

/// Before a short loop of a fixed length, so that the arrays that it indexes can be registers.
/// Given a count, clang would unroll a helper's loop before inlining had made its length known.
#ifndef __clang__
#define SC_UNROLLED _Pragma("GCC unroll 16")
#elif __has_feature(address_sanitizer) // it takes minutes to instrument the unrolled kernels
#define SC_UNROLLED
#else
#define SC_UNROLLED _Pragma("clang loop unroll(full)")
#endif

/// For the helpers of a kernel or an SC_MULTIVERSION function, to be part of each version.
#define SC_INLINE static inline __attribute__((always_inline))
