// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors of bytes and of 16-bit integers, for the tuned versions of kernels that work on pixels.
// As on the processors themselves, zipping and packing keep within each 16 bytes of a vector.
#pragma once

#include "kernels/support/kernel.h"
#include "kernels/support/vector.h"

#if SC_TUNED

enum { SC_SHORTS = 2 * SC_WIDTH, SC_BYTES = 4 * SC_WIDTH };

typedef int16_t sc_shorts __attribute__((vector_size(SC_BYTES)));

#if defined(SC_COMPILING_NEON)
#include <arm_neon.h>
#define SC_NATIVE(x86, neon) (neon)
#elif SC_WIDTH == 8
#include <immintrin.h>
#define SC_NATIVE(x86, neon) x86
#define SC_X86(name, a, b) _mm256_##name((__m256i)(a), (__m256i)(b))
#else
#include <smmintrin.h>
#define SC_NATIVE(x86, neon) x86
#define SC_X86(name, a, b) _mm_##name((__m128i)(a), (__m128i)(b))
#endif

/// a * b >> 16. They may not both be -32768.
SC_INLINE sc_shorts sc_multiply_high(sc_shorts a, sc_shorts b)
{
    return (sc_shorts)SC_NATIVE(SC_X86(mulhi_epi16, a, b),
                                vshrq_n_s16(vqdmulhq_s16((int16x8_t)a, (int16x8_t)b), 1));
}

/// Clips to bytes: eight of `a`, then eight of `b`.
SC_INLINE sc_words sc_pack_bytes(sc_shorts a, sc_shorts b)
{
    return (sc_words)SC_NATIVE(SC_X86(packus_epi16, a, b),
                               vcombine_u8(vqmovun_s16((int16x8_t)a), vqmovun_s16((int16x8_t)b)));
}

/// Bytes from `a` and `b` in turn: their first eight in zipped[0], and the others in zipped[1].
SC_INLINE void sc_zip_bytes(sc_words a, sc_words b, sc_shorts zipped[2])
{
    zipped[0] = (sc_shorts)SC_NATIVE(SC_X86(unpacklo_epi8, a, b),
                                     vzipq_u8((uint8x16_t)a, (uint8x16_t)b).val[0]);
    zipped[1] = (sc_shorts)SC_NATIVE(SC_X86(unpackhi_epi8, a, b),
                                     vzipq_u8((uint8x16_t)a, (uint8x16_t)b).val[1]);
}

SC_INLINE void sc_zip_shorts(sc_shorts a, sc_shorts b, sc_words zipped[2])
{
    zipped[0] = (sc_words)SC_NATIVE(SC_X86(unpacklo_epi16, a, b),
                                    vzipq_s16((int16x8_t)a, (int16x8_t)b).val[0]);
    zipped[1] = (sc_words)SC_NATIVE(SC_X86(unpackhi_epi16, a, b),
                                    vzipq_s16((int16x8_t)a, (int16x8_t)b).val[1]);
}

/// Each byte as (byte - 128) * 256, in the order of sc_zip_bytes().
SC_INLINE void sc_centre_bytes(sc_words bytes, sc_shorts centred[2])
{
    sc_zip_bytes((sc_words){0}, bytes ^ 0x80808080, centred);
}

/// Half a vector of bytes, each twice.
SC_INLINE sc_words sc_load_doubled(const uint8_t *from)
{
#if defined(SC_COMPILING_NEON)
    const sc_words wide = (sc_words)vmovl_u8(vld1_u8(from));
#elif SC_WIDTH == 8
    const sc_words wide = (sc_words)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)from));
#else
    const sc_words wide = (sc_words)_mm_cvtepu8_epi16(_mm_loadl_epi64((const void *)from));
#endif
    return wide | wide << 8;
}

/// Stores the first 16 bytes of a vector, or the second if it has them.
SC_INLINE void sc_store_sixteen(void *to, sc_words value, size_t which)
{
#if SC_WIDTH == 8
    _mm_storeu_si128(to, which ? _mm256_extracti128_si256((__m256i)value, 1)
                               : _mm256_castsi256_si128((__m256i)value));
#else
    (void)which;
    sc_store_words(to, value);
#endif
}

/// Stores each 16 bytes of `a` and then those of `b`, such pairs lying `stride` bytes apart.
/// With a stride of 32 that puts what was zipped in order.
SC_INLINE void sc_store_zipped(void *to, size_t stride, sc_words a, sc_words b)
{
#if SC_WIDTH == 8
    sc_store_words(to, SC_PICK(a, b, 0, 1, 2, 3, 8, 9, 10, 11));
    sc_store_words((uint8_t *)to + stride, SC_PICK(a, b, 4, 5, 6, 7, 12, 13, 14, 15));
#else
    (void)stride;
    sc_store_words(to, a);
    sc_store_words((uint8_t *)to + SC_BYTES, b);
#endif
}

#endif
