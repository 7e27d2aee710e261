// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/resample_row.h"

#include "kernels/support/vector.h"

#if SC_WIDTH == 8
#include <immintrin.h>
#endif

enum {
    USUAL_TAPS = 8, // for steps near 1; its loops are compiled apart, unrolled
    MOST_ROWS = 3,
};

/// Where one vector of outputs finds its weights and its inputs.
typedef struct {
    const float *weights, *in;
} source;

/// For the outputs from a lane of the group at pass->place.
SC_INLINE source source_at(const sc_row_pass *pass, size_t taps, size_t lane, const float *row)
{
    const size_t phase = (uint32_t)pass->place >> (32 - SC_ROW_PHASE_BITS);
    return (source){pass->weights + phase * taps * SC_ROW_GROUP + lane,
                    row + (pass->place >> 32) + lane};
}

/// The vector at in + shift, for a shift below SC_ROW_TAP_STEP.
SC_INLINE sc_floats shifted(const float *in, const int shift)
{
#if SC_WIDTH == 8
    // Wide loads often straddle cache lines, so it costs less to shift two than to make four.
    // Asked to pick lanes of floats, clang takes two instructions for this one.
    const __m256i low = (__m256i)sc_load(in), high = (__m256i)sc_load(in + SC_ROW_TAP_STEP);
    return (sc_floats)(shift == 0   ? low
                       : shift == 1 ? _mm256_alignr_epi8(high, low, 4)
                       : shift == 2 ? _mm256_alignr_epi8(high, low, 8)
                                    : _mm256_alignr_epi8(high, low, 12));
#else
    return sc_load(in + shift);
#endif
}

/// The rows take turns, and sum their odd and even taps apart, so that none waits for its own last
/// product. The last two of several rows always have the same weights, which are loaded once.
SC_INLINE void filter(const source *from, const int rows, size_t taps, sc_floats *sums)
{
    sc_floats parts[2][MOST_ROWS];
    SC_UNROLLED
    for (int row = 0; row < rows; row++)
        parts[0][row] = parts[1][row] = -(sc_floats){0}; // adding to this zero is no work at all
    for (size_t tap = 0; tap < taps; tap += SC_ROW_TAP_STEP) {
        SC_UNROLLED
        for (int shift = 0; shift < SC_ROW_TAP_STEP; shift++) {
            const size_t at = (tap + shift) * SC_ROW_GROUP;
            const float *last = from[rows - 1].weights + at;
            const sc_floats shared = rows > 1 ? sc_load_once(last) : sc_load(last);
            SC_UNROLLED
            for (int row = 0; row < rows; row++)
                parts[shift % 2][row] +=
                    (row + 2 < rows ? sc_load(from[row].weights + at) : shared) *
                    shifted(from[row].in + tap, shift);
        }
    }
    SC_UNROLLED
    for (int row = 0; row < rows; row++)
        sums[row] = parts[0][row] + parts[1][row];
}

SC_INLINE void resample(sc_row_pass pass, size_t taps, const int rows, const float *const *in,
                        float *const *out, size_t count)
{
    for (size_t first = 0; first < count; first += SC_ROW_GROUP, pass.place += pass.stride)
        for (size_t lane = 0; lane < SC_ROW_GROUP; lane += SC_WIDTH) {
            const source from[] = {source_at(&pass, taps, lane, in[0]),
                                   source_at(&pass, taps, lane, in[rows - 1])};
            sc_floats sums[2];
            filter(from, rows, taps, sums);
            for (int row = 0; row < rows; row++)
                sc_store(out[row] + first + lane, sums[row]);
        }
}

SC_DEFINE_KERNEL(void, sc_resample_row, const sc_row_pass *pass, const float *in, float *out,
                 size_t count)
{
    if (pass->taps == USUAL_TAPS)
        resample(*pass, USUAL_TAPS, 1, &in, &out, count);
    else
        resample(*pass, pass->taps, 1, &in, &out, count);
}

SC_DEFINE_KERNEL(void, sc_resample_rows, const sc_row_pass *pass, const float *const in[2],
                 float *const out[2], size_t count)
{
    const float *const from[] = {in[0], in[1]};
    float *const to[] = {out[0], out[1]};
    if (pass->taps == USUAL_TAPS)
        resample(*pass, USUAL_TAPS, 2, from, to, count);
    else
        resample(*pass, pass->taps, 2, from, to, count);
}

#ifdef SC_COMPILING_AVX512
/// Sixteen lanes hold all the inputs of a group, and make two of its taps at once.
SC_INLINE __m512 filter_in_halves(source from)
{
    const __m512i first = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 1, 2, 3, 4, 5, 6, 7, 8);
    const __m512 in = _mm512_loadu_ps(from.in);
    __m512 sum = -(__m512){0};
    SC_UNROLLED
    for (int tap = 0; tap < USUAL_TAPS; tap += 2)
        sum += _mm512_loadu_ps(from.weights + tap * SC_ROW_GROUP) *
               _mm512_permutexvar_ps(_mm512_add_epi32(first, _mm512_set1_epi32(tap)), in);
    return sum;
}

SC_INLINE sc_floats compose_in_halves(const source from[3], const float *sine, const float *cosine)
{
    const __m512 sum = filter_in_halves(from[0]) +
                       filter_in_halves(from[1]) * _mm512_broadcast_f32x8(sc_load(sine)) +
                       filter_in_halves(from[2]) * _mm512_broadcast_f32x8(sc_load(cosine));
    return _mm512_castps512_ps256(sum) + _mm512_extractf32x8_ps(sum, 1);
}
#endif

SC_INLINE sc_floats compose_vector(const source from[3], size_t luma_taps, size_t chroma_taps,
                                   const float *sine, const float *cosine)
{
#ifdef SC_COMPILING_AVX512
    if (luma_taps == USUAL_TAPS && chroma_taps == USUAL_TAPS)
        return compose_in_halves(from, sine, cosine);
#endif
    sc_floats sums[3];
    if (luma_taps == chroma_taps) {
        filter(from, 3, luma_taps, sums);
    } else {
        filter(from, 1, luma_taps, sums);
        filter(from + 1, 2, chroma_taps, sums + 1);
    }
    return sums[0] + sums[1] * sc_load(sine) + sums[2] * sc_load(cosine);
}

SC_INLINE void compose(sc_row_pass luma, size_t luma_taps, sc_row_pass chroma, size_t chroma_taps,
                       const float *const planes[3], const float *sine, const float *cosine,
                       float *out, size_t count)
{
    for (size_t first = 0; first < count; first += SC_ROW_GROUP) {
        for (size_t lane = 0; lane < SC_ROW_GROUP; lane += SC_WIDTH) {
            const size_t at = first + lane;
            const source from[] = {source_at(&luma, luma_taps, lane, planes[0]),
                                   source_at(&chroma, chroma_taps, lane, planes[1]),
                                   source_at(&chroma, chroma_taps, lane, planes[2])};
            sc_store(out + at,
                     compose_vector(from, luma_taps, chroma_taps, sine + at, cosine + at));
        }
        luma.place += luma.stride;
        chroma.place += chroma.stride;
    }
}

SC_DEFINE_KERNEL(void, sc_resample_to_composite, const sc_row_pass *luma, const sc_row_pass *chroma,
                 const float *const planes[3], const float *sine, const float *cosine, float *out,
                 size_t count)
{
    const float *const from[] = {planes[0], planes[1], planes[2]};
    if (luma->taps == USUAL_TAPS && chroma->taps == USUAL_TAPS)
        compose(*luma, USUAL_TAPS, *chroma, USUAL_TAPS, from, sine, cosine, out, count);
    else
        compose(*luma, luma->taps, *chroma, chroma->taps, from, sine, cosine, out, count);
}
