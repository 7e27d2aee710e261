// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors as wide as the registers of the version being compiled, for kernels that the compiler
// would not vectorise by itself. They take C's operators, and a scalar stands for every lane.
#pragma once

#include "base/simd.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

// AVX-512 keeps eight lanes here and gains registers; ordinary loops get all sixteen.
#if defined(SC_COMPILING_AVX2) || defined(SC_COMPILING_AVX512)
#define SC_WIDTH 8
#else
#define SC_WIDTH 4
#endif

typedef float sc_floats __attribute__((vector_size(4 * SC_WIDTH)));
typedef int32_t sc_ints __attribute__((vector_size(4 * SC_WIDTH)));
typedef uint32_t sc_words __attribute__((vector_size(4 * SC_WIDTH)));
typedef sc_floats sc_unaligned_floats __attribute__((aligned(4), may_alias));
typedef sc_words sc_unaligned_words __attribute__((aligned(1), may_alias));

/// Picks lanes by number, those of `b` following those of `a`.
#ifdef __clang__
#define SC_PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SC_PICK(a, b, ...) __builtin_shuffle(a, b, __extension__(sc_ints){__VA_ARGS__})
#endif

/// Chooses between two bracketed lists of lanes, for widths of four and eight.
#define SC_UNBRACKET(...) __VA_ARGS__
#if SC_WIDTH == 8
#define SC_BY_WIDTH(four, eight) SC_UNBRACKET eight
#else
#define SC_BY_WIDTH(four, eight) SC_UNBRACKET four
#endif

SC_INLINE sc_floats sc_load(const float *from)
{
    return *(const sc_unaligned_floats *)from;
}

/// Has a value worked out here, into a register. With only sixteen of them, x86's compilers may
/// otherwise put it off until they have to spill.
SC_INLINE sc_floats sc_settle(sc_floats value)
{
#ifdef __x86_64__
    __asm__ volatile("" : "+v"(value));
#endif
    return value;
}

/// For a value that is used twice, which x86's compilers would sooner load twice than keep.
SC_INLINE sc_floats sc_load_once(const float *from)
{
    sc_floats value = sc_load(from);
#ifdef __x86_64__
    __asm__("" : "+v"(value));
#endif
    return value;
}

/// GCC makes a string instruction of an array's initialiser, and that is slow to start.
SC_INLINE void sc_clear(sc_floats *values, const int count)
{
    SC_UNROLLED
    for (int i = 0; i < count; i++)
        values[i] = (sc_floats){0};
}

SC_INLINE void sc_store(float *to, sc_floats value)
{
    *(sc_unaligned_floats *)to = value;
}

/// For the end of an array, where `count` may be less than a vector. The other lanes are 0.
SC_INLINE sc_floats sc_load_some(const float *from, size_t count)
{
    if (__builtin_expect(count >= SC_WIDTH, 1))
        return sc_load(from);
    float some[SC_WIDTH] = {0};
    memcpy(some, from, count * sizeof *from);
    return sc_load(some);
}

SC_INLINE void sc_store_some(void *to, sc_floats value, size_t count)
{
    if (__builtin_expect(count >= SC_WIDTH, 1)) {
        memcpy(to, &value, sizeof value);
        return;
    }
    float some[SC_WIDTH];
    sc_store(some, value);
    memcpy(to, some, count * sizeof *some);
}

SC_INLINE sc_words sc_load_words(const void *from)
{
    return *(const sc_unaligned_words *)from;
}

SC_INLINE void sc_store_words(void *to, sc_words value)
{
    *(sc_unaligned_words *)to = value;
}

SC_INLINE sc_floats sc_splat(float value)
{
    return value - (sc_floats){0};
}

/// 0, 1, 2...
SC_INLINE sc_ints sc_lane_indices(void)
{
    return (sc_ints){SC_BY_WIDTH((0, 1, 2, 3), (0, 1, 2, 3, 4, 5, 6, 7))};
}

SC_INLINE sc_floats sc_to_floats(sc_ints value)
{
    return __builtin_convertvector(value, sc_floats);
}

/// Rounds towards zero.
SC_INLINE sc_ints sc_to_ints(sc_floats value)
{
    return __builtin_convertvector(value, sc_ints);
}

/// `mask` is the result of a comparison.
SC_INLINE sc_floats sc_select(sc_ints mask, sc_floats yes, sc_floats no)
{
    return (sc_floats)((mask & (sc_ints)yes) | (~mask & (sc_ints)no));
}

SC_INLINE sc_floats sc_abs(sc_floats value)
{
    return (sc_floats)((sc_ints)value & INT32_MAX);
}

/// NaN in either gives `b`.
SC_INLINE sc_floats sc_lesser(sc_floats a, sc_floats b)
{
#if SC_WIDTH == 8
    return __builtin_ia32_minps256(a, b);
#elif defined(__SSE__)
    return __builtin_ia32_minps(a, b);
#else
    return sc_select(a < b, a, b);
#endif
}

/// NaN in either gives `b`.
SC_INLINE sc_floats sc_greater(sc_floats a, sc_floats b)
{
#if SC_WIDTH == 8
    return __builtin_ia32_maxps256(a, b);
#elif defined(__SSE__)
    return __builtin_ia32_maxps(a, b);
#else
    return sc_select(a > b, a, b);
#endif
}

SC_INLINE float sc_sum_lanes(sc_floats value)
{
#if SC_WIDTH == 8
    value += SC_PICK(value, value, 4, 5, 6, 7, 0, 1, 2, 3);
#endif
    return (value[0] + value[2]) + (value[1] + value[3]);
}

/// A vector whose lanes add up to the dot product of eight floats and eight more.
SC_INLINE sc_floats sc_eight_products(const float *a, const float *b)
{
    const sc_floats first = sc_load(a) * sc_load(b);
    return SC_WIDTH == 8 ? first : first + sc_load(a + 4) * sc_load(b + 4);
}

/// In each four lanes, the sums of the two pairs of `a` there, and then those of `b`.
SC_INLINE sc_floats sc_add_pairs(sc_floats a, sc_floats b)
{
    return SC_PICK(a, b, SC_BY_WIDTH((0, 2, 4, 6), (0, 2, 8, 10, 4, 6, 12, 14))) +
           SC_PICK(a, b, SC_BY_WIDTH((1, 3, 5, 7), (1, 3, 9, 11, 5, 7, 13, 15)));
}

/// Lane i is the sum of the lanes of values[i]. Only the last step crosses halves, which is slow.
SC_INLINE sc_floats sc_sum_each(const sc_floats values[SC_WIDTH])
{
    sc_floats sums[SC_WIDTH / 2];
    SC_UNROLLED
    for (int count = SC_WIDTH / 2; count >= SC_WIDTH / 4; count /= 2) {
        SC_UNROLLED
        for (int i = 0; i < count; i++)
            sums[i] = sc_add_pairs(values[2 * i], values[2 * i + 1]);
        values = sums;
    }
#if SC_WIDTH == 8
    return SC_PICK(sums[0], sums[1], 0, 1, 2, 3, 8, 9, 10, 11) +
           SC_PICK(sums[0], sums[1], 4, 5, 6, 7, 12, 13, 14, 15);
#else
    return sums[0];
#endif
}

// The steps of a running sum. The first two move each four lanes up, and bring in zeros.
#define SC_UP_ONE(v, zero) SC_PICK(zero, v, SC_BY_WIDTH((3, 4, 5, 6), (3, 8, 9, 10, 7, 12, 13, 14)))
#define SC_UP_TWO(v, zero) SC_PICK(zero, v, SC_BY_WIDTH((2, 3, 4, 5), (2, 3, 8, 9, 6, 7, 12, 13)))
#define SC_FOURTH_ACROSS(v, zero)                                                                  \
    SC_PICK(zero, v, SC_BY_WIDTH((0, 1, 2, 3), (0, 1, 2, 3, 11, 11, 11, 11)))
#define SC_LAST_LANE(v) SC_PICK(v, v, SC_BY_WIDTH((3, 3, 3, 3), (7, 7, 7, 7, 7, 7, 7, 7)))

/// Reads SC_WIDTH pairs, such as complex samples.
SC_INLINE void sc_load_pairs(const float *from, sc_floats *first, sc_floats *second)
{
    const sc_floats a = sc_load(from), b = sc_load(from + SC_WIDTH);
    *first = SC_PICK(a, b, SC_BY_WIDTH((0, 2, 4, 6), (0, 2, 4, 6, 8, 10, 12, 14)));
    *second = SC_PICK(a, b, SC_BY_WIDTH((1, 3, 5, 7), (1, 3, 5, 7, 9, 11, 13, 15)));
}

SC_INLINE void sc_store_pairs(float *to, sc_floats first, sc_floats second)
{
    sc_store(to, SC_PICK(first, second, SC_BY_WIDTH((0, 4, 1, 5), (0, 8, 1, 9, 2, 10, 3, 11))));
    sc_store(to + SC_WIDTH,
             SC_PICK(first, second, SC_BY_WIDTH((2, 6, 3, 7), (4, 12, 5, 13, 6, 14, 7, 15))));
}
