// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/sniff.h"

#include <math.h>
#include <string.h>

/// A signal's floats lie between these, apart from those near a zero crossing.
static const float least_usual = 1e-4f, most_usual = 4;

/// Pairs in each sum. Its band is the lowest sixtieth, where video has most of its power.
enum { PAIRS_SUMMED = 16 };

/// The power near half the rate over that near 0 Hz. Video has next to none there, and I and Q in
/// turn have as much there as here.
static const double most_for_real = 0.01, least_for_complex = 0.4;

static float float_at(const uint8_t *bytes, size_t index)
{
    float value;
    memcpy(&value, bytes + index * sizeof value, sizeof value);
    return value;
}

bool sc_sniff_floats(const uint8_t *bytes, size_t size)
{
    // Every fourth byte of a float is its sign and exponent, so it keeps to a few values. Whole
    // numbers may happen to as well, but then so does the byte two before it, which is the same
    // part of another number. In a float that byte is the middle of the fraction, and takes any.
    size_t usual = 0, others = 0, twins = 0;
    for (size_t i = 0; i < size / sizeof(float); i++) {
        const float value = fabsf(float_at(bytes, i));
        if (!(value <= most_usual))
            return false;
        if (value == 0)
            continue;
        usual += value >= least_usual;
        others += value < least_usual;
        const int twin = bytes[4 * i + 1] & 0x7F;
        twins += twin >= 0x38 && twin <= 0x40; // the top bytes of the usual floats
    }
    return usual > others / 2 && twins < usual * 9 / 10;
}

bool sc_sniff_complex(const uint8_t *bytes, size_t size, bool otherwise)
{
    const size_t groups = size / sizeof(float) / (2 * (size_t)PAIRS_SUMMED);
    double sums[2] = {0}, squares[2] = {0};
    for (size_t group = 0, at = 0; group < groups; group++) {
        double even = 0, odd = 0;
        for (int pair = 0; pair < PAIRS_SUMMED; pair++, at += 2) {
            even += float_at(bytes, at);
            odd += float_at(bytes, at + 1);
        }
        const double bands[2] = {even + odd, even - odd};
        for (int band = 0; band < 2; band++) {
            sums[band] += bands[band];
            squares[band] += bands[band] * bands[band];
        }
    }
    const double low = squares[0] * (double)groups - sums[0] * sums[0];
    const double high = squares[1] * (double)groups - sums[1] * sums[1];
    return otherwise ? !(high < most_for_real * low) : high > least_for_complex * low;
}
