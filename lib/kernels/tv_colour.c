// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/tv_colour.h"

#include "kernels/support/vector.h"

SC_INLINE sc_floats held(sc_floats value, float least, float most)
{
    return sc_lesser(sc_greater(value, sc_splat(least)), sc_splat(most));
}

SC_DEFINE_KERNEL(void, sc_tv_set_levels, float *video, float black, float slope, float gain,
                 size_t count)
{
    sc_floats places = sc_to_floats(sc_lane_indices());
    for (size_t x = 0; x < count; x += SC_WIDTH, places += SC_WIDTH) {
        const sc_floats level =
            (sc_load_some(video + x, count - x) - black - slope * places) * gain;
        sc_store_some(video + x, held(level, -1, 2), count - x);
    }
}

SC_DEFINE_KERNEL(void, sc_tv_mix, const float *video, const float *sine, const float *cosine,
                 float *u, float *v, size_t count)
{
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const float twice = 2 * video[x];
        u[x] = twice * sine[x];
        v[x] = twice * cosine[x];
    }
}

SC_DEFINE_KERNEL(void, sc_tv_notch, const float *const in[SC_TV_LINE_PLANES], float u_gain,
                 float v_gain, float *line, size_t stride, size_t count)
{
    const float *video = in[SC_TV_LUMA], *us = in[SC_TV_U], *vs = in[SC_TV_V];
    const float *sines = in[SC_TV_U_CARRIER], *cosines = in[SC_TV_V_CARRIER];
    const float u_loss = 1 / u_gain, v_loss = 1 / v_gain;
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const float u = us[x], v = vs[x], sine = sines[x], cosine = cosines[x];
        line[SC_TV_LUMA * stride + x] = video[x] - u * sine - v * cosine;
        line[SC_TV_U * stride + x] = u * u_gain;
        line[SC_TV_V * stride + x] = v * v_gain;
        line[SC_TV_U_CARRIER * stride + x] = sine * u_loss;
        line[SC_TV_V_CARRIER * stride + x] = cosine * v_loss;
    }
}

SC_DEFINE_KERNEL(void, sc_tv_comb, const float *above, const float *line, const float *below,
                 float sensitivity, float *row, size_t stride, size_t count)
{
    const size_t u = SC_TV_U * stride, v = SC_TV_V * stride;
#pragma omp simd
    for (size_t x = 0; x < count; x++) {
        const float u_change = above[u + x] - below[u + x], v_change = above[v + x] - below[v + x];
        const float luma_bend = line[x] - (above[x] + below[x]) / 2;
        const float unlike =
            sensitivity * (4 * (u_change * u_change + v_change * v_change) + luma_bend * luma_bend);
        const float part = 0.5f / (1 + unlike);
        const float false_u = part * (line[u + x] - (above[u + x] + below[u + x]) / 2);
        const float false_v = part * (line[v + x] - (above[v + x] + below[v + x]) / 2);
        row[x] = line[x] + false_u * line[SC_TV_U_CARRIER * stride + x] +
                 false_v * line[SC_TV_V_CARRIER * stride + x];
        row[u + x] = line[u + x] - false_u;
        row[v + x] = line[v + x] - false_v;
    }
}

SC_DEFINE_KERNEL(void, sc_tv_blend, const float *above, const float *below, float part,
                 float *values, size_t count)
{
#pragma omp simd
    for (size_t x = 0; x < count; x++)
        values[x] += part * ((above[x] + below[x]) / 2 - values[x]);
}

// BT.470: U = 0.493 (B - Y), V = 0.877 (R - Y), and Y = 0.299 R + 0.587 G + 0.114 B.
SC_DEFINE_KERNEL(void, sc_tv_to_pixels, const float *row, size_t stride, void *pixels, size_t count)
{
    for (size_t x = 0; x < count; x += SC_WIDTH) {
        const size_t left = count - x;
        const sc_floats y = 255 * sc_load_some(row + x, left) + 0.5f;
        const sc_floats blue = 255 / 0.493f * sc_load_some(row + SC_TV_U * stride + x, left);
        const sc_floats red = 255 / 0.877f * sc_load_some(row + SC_TV_V * stride + x, left);
        const sc_floats green = -0.299f / 0.587f * red - 0.114f / 0.587f * blue;
        const sc_ints words = sc_to_ints(held(y + red, 0, 255)) |
                              sc_to_ints(held(y + green, 0, 255)) << 8 |
                              sc_to_ints(held(y + blue, 0, 255)) << 16 | ~0xFFFFFF;
        sc_store_some((char *)pixels + 4 * x, (sc_floats)words, left);
    }
}
