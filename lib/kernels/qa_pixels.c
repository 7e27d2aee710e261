// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/pixels.h"
#include "kernels/support/qa_check.h"

static sc_primaries_mix random_mix(sc_check *check)
{
    const float *weights = sc_check_floats(check, 4, -1.0f / 255, 1.0f / 255);
    return (sc_primaries_mix){weights[0], weights[1], weights[2], 255 * weights[3]};
}

SC_CHECK(sc_pixels_to_plane, 1e-6)
{
    const uint8_t *pixels = sc_check_bytes(check, 4 * count);
    const sc_primaries_mix mix = random_mix(check);
    float *plane = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_pixels_to_plane(pixels, &mix, plane, count));
}

SC_CHECK(sc_pixels_to_planes, 1e-6)
{
    const uint8_t *pixels = sc_check_bytes(check, 4 * count);
    sc_primaries_mix mixes[3];
    float *planes[3];
    for (int i = 0; i < 3; i++) {
        mixes[i] = random_mix(check);
        planes[i] = sc_check_floats(check, count, 0, 0);
    }
    SC_TIMED(sc_pixels_to_planes(pixels, mixes, planes, count));
}

SC_CHECK(sc_pixels_from_ycbcr, 0)
{
    static const sc_ycbcr_gains studio_range = {4190, 9539, 13075, 16525, -6660, -3209};
    const bool halved = sc_check_int(check, 0, 2) > 0;
    const size_t chroma_count = halved ? (count + 1) / 2 : count;
    const uint8_t *y = sc_check_bytes(check, count);
    const uint8_t *cb = sc_check_bytes(check, chroma_count),
                  *cr = sc_check_bytes(check, chroma_count);
    uint8_t *pixels = sc_check_bytes(check, 4 * count);
    SC_TIMED(sc_pixels_from_ycbcr(y, cb, cr, halved, &studio_range, pixels, count));
}
