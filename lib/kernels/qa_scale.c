// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/scale.h"
#include "kernels/support/qa_check.h"

enum { MOST_LEVEL = 128 * 128 };

/// Half the time the six of an enlargement, which is also what is timed.
static size_t random_taps(sc_check *check)
{
    return sc_check_int(check, 0, 1) ? (size_t)sc_check_int(check, 1, 20) : 6;
}

/// Their sizes add up to no more than a Lanczos filter's do.
static const sc_scale_weight *random_weights(sc_check *check, size_t taps, size_t outputs)
{
    const int most = 3 * SC_SCALE_ONE / 2 / (int)taps;
    int16_t *weights = sc_check_shorts(check, 2 * taps * outputs, -most, most);
    for (size_t i = 0; i < taps * outputs; i++)
        weights[2 * i + 1] = weights[2 * i];
    return (const sc_scale_weight *)weights;
}

SC_CHECK(sc_scale_down, 0)
{
    const size_t taps = random_taps(check), stride = count + (size_t)sc_check_int(check, 0, 1);
    const uint8_t *rows = sc_check_bytes(check, (taps - 1) * stride + count);
    const sc_scale_weight *weights = random_weights(check, taps, 1);
    int16_t *out = sc_check_shorts(check, count, 0, 0);
    SC_TIMED(sc_scale_down(rows, stride, weights, taps, out, count));
}

SC_CHECK(sc_scale_to_bytes, 0)
{
    const int16_t *row = sc_check_shorts(check, count, INT16_MIN, INT16_MAX);
    uint8_t *bytes = sc_check_bytes(check, count);
    SC_TIMED(sc_scale_to_bytes(row, bytes, count));
}

SC_CHECK(sc_scale_interleave, 0)
{
    const int16_t *rows[SC_SCALE_BAND];
    for (int row = 0; row < SC_SCALE_BAND; row++)
        rows[row] = sc_check_shorts(check, 4 * count, -MOST_LEVEL, MOST_LEVEL);
    int16_t *band = sc_check_shorts(check, SC_SCALE_COLUMN * count, 0, 0);
    SC_TIMED(sc_scale_interleave(rows, band, count));
}

SC_CHECK(sc_scale_across, 0)
{
    const size_t taps = random_taps(check);
    const int16_t *band =
        sc_check_shorts(check, SC_SCALE_COLUMN * (count + taps), -MOST_LEVEL, MOST_LEVEL);
    const sc_scale_weight *weights = random_weights(check, taps, count);
    const float step = sc_check_float(check, 0.7f, 1);
    int *first = (int *)sc_check_words(check, count);
    for (size_t x = 0; x < count; x++)
        first[x] = (int)(step * (float)x);
    uint8_t *rows[SC_SCALE_BAND];
    for (int row = 0; row < SC_SCALE_BAND; row++)
        rows[row] = sc_check_bytes(check, 4 * count);
    SC_TIMED(sc_scale_across(band, first, weights, taps, rows, count));
}
