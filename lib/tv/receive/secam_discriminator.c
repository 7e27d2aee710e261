// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/secam_discriminator.h"

#include "base/number.h"
#include "dsp/discriminator.h"
#include "kernels/support/multiversion.h"

#include <math.h>

enum { SPAN = SC_SECAM_SETTLING + SC_TV_WIDTH, EMPHASIS_SETTLING = 12 };

#define SQUELCH 0.02f // of the range from black to white

// The transmitter's limiter cuts off the overshoot of a strong colour step, which would leave a
// smear 3 us long. Within this much of a limit, the overshoot is guessed and put back.
#define NEAR_LIMIT_HZ 90e3f
#define OVERSHOOT 0.6f // of the way from the colour so far to the limit

// (1 + jf/zero) / (1 + jf/pole), by the bilinear transform.
typedef struct {
    float direct; // the gain at high frequencies
    float rate;
    float state;
} shelf;

static shelf shelf_of(double zero_hz, double pole_hz, double rate_hz)
{
    const double k = tan(M_PI * pole_hz / rate_hz);
    return (shelf){(float)(pole_hz / zero_hz), (float)(k / (1 + k)), 0};
}

SC_INLINE float shelf_output(const shelf *filter, float in)
{
    return filter->direct * in +
           (1 - filter->direct) * (filter->rate * in + (1 - filter->rate) * filter->state);
}

SC_INLINE float shelf_step(shelf *filter, float in)
{
    const float out = shelf_output(filter, in);
    filter->state = 2 * filter->rate * in + (1 - 2 * filter->rate) * filter->state;
    return out;
}

// Undoes the transmitter's bell. About its own centre frequency a resonance is a simple pole.
static SC_MULTIVERSION(void, apply_bell,
                       (const float *along_cosine, const float *along_sine, double pixel_hz,
                        float *i, float *q),
                       (along_cosine, along_sine, pixel_hz, i, q))
{
    const double half_hz = sc_secam.bell_hz / 2;
    shelf real = shelf_of(half_hz / sc_secam.bell_pole_q, half_hz / sc_secam.bell_zero_q, pixel_hz);
    shelf imaginary = real;
    for (int x = 0; x < SPAN; x++) {
        i[x] = shelf_step(&real, along_cosine[x]);
        q[x] = shelf_step(&imaginary, -along_sine[x]);
    }
}

// `hz` is the frequency, less the rest frequency. Each value is replaced by its de-emphasised one.
static SC_MULTIVERSION(void, deemphasise, (float *hz, int count, double rest_hz, double pixel_hz),
                       (hz, count, rest_hz, pixel_hz))
{
    const float middle = (float)((sc_secam.highest_hz + sc_secam.lowest_hz) / 2 - rest_hz);
    const float reach = (float)((sc_secam.highest_hz - sc_secam.lowest_hz) / 2);
    float boost[SPAN];
    for (int x = 0; x < count; x++) {
        hz[x] = sc_clampf(hz[x], middle - 2 * reach, middle + 2 * reach);
        boost[x] = OVERSHOOT * sc_clampf(1 + (fabsf(hz[x] - middle) - reach) / NEAR_LIMIT_HZ, 0, 1);
    }
    shelf filter = shelf_of(sc_secam.emphasis_pole_hz, sc_secam.emphasis_zero_hz, pixel_hz);
    for (int x = 0; x < count; x++) {
        const float limit = middle + copysignf(reach, hz[x] - middle);
        const float rate = 2 * filter.rate, pull = rate * boost[x];
        const float push = rate * hz[x] + pull * limit;
        hz[x] = shelf_output(&filter, hz[x]);
        filter.state = push + (1 - rate - pull) * filter.state;
    }
}

void sc_secam_discriminate(const float *along_cosine, const float *along_sine, double pixel_hz,
                           sc_demodulated_line *line)
{
    float i[SPAN], q[SPAN], hz[SPAN];
    apply_bell(along_cosine, along_sine, pixel_hz, i, q);
    const int first = SC_SECAM_SETTLING - EMPHASIS_SETTLING;
    sc_discriminate(i + first, q + first, hz + first, SPAN - first);

    const bool red = line->ident > 0;
    const double rest_hz = red ? sc_secam.red_rest_hz : sc_secam.blue_rest_hz;
    const float offset_hz = (float)(sc_secam.bell_hz - rest_hz);
    for (int x = first; x < SPAN; x++) {
        const float deviation_hz = hz[x] * (float)pixel_hz + offset_hz;
        // The bell rings on after the subcarrier has gone, so its input is what is judged.
        const float power = along_cosine[x] * along_cosine[x] + along_sine[x] * along_sine[x];
        hz[x] = power > SQUELCH * SQUELCH ? deviation_hz : 0;
    }
    deemphasise(hz + first, SPAN - first, rest_hz, pixel_hz);

    const float scale = (float)(red ? SC_V_PER_R_MINUS_Y / sc_secam.red_hz_per_unit
                                    : SC_U_PER_B_MINUS_Y / sc_secam.blue_hz_per_unit);
    float *difference = line->planes[red ? SC_TV_V : SC_TV_U];
    for (int x = 0; x < SC_TV_WIDTH; x++)
        difference[x] = scale * hz[SC_SECAM_SETTLING + x];
}
