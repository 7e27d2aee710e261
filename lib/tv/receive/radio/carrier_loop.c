// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/carrier_loop.h"

#include "base/complex_number.h"
#include "base/number.h"
#include "kernels/tv_radio.h"

#include <math.h>

#define TURN (2 * M_PI)
#define PULL_HZ 300e3
#define LONGEST_PIECE_US 1.25 // short enough to see that without ambiguity

// The loop's corrections, as parts of the error in one block.
#define PHASE_GAIN 0.5
#define FREQUENCY_GAIN 0.13
#define SEARCH_GAIN 0.15
#define IN_LOCK 0.6 // the mean cosine of the phase error

// A spike so near the carrier that the loop follows most of it cannot be told from the carrier.
#define NEAREST_SPIKE_HZ 500
#define LEAST_SENSITIVITY 0.15
#define SPIKE_SIGMAS 3.0

enum { MEAN_BLOCKS = 16, FREQUENCY_BLOCKS = 1024, SPIKE_BLOCKS = 8192, SPIKE_START = 32 };

sc_tv_carrier_loop sc_tv_carrier_loop_start(double carrier_hz, bool mirrored, double rate_hz,
                                            size_t block)
{
    size_t piece = 8;
    while (block % (2 * piece) == 0 && (double)(2 * piece) <= LONGEST_PIECE_US * 1e-6 * rate_hz)
        piece *= 2;
    const double centre = (mirrored ? -carrier_hz : carrier_hz) / rate_hz;
    return (sc_tv_carrier_loop){.rate_hz = rate_hz,
                                .block = block,
                                .piece = piece,
                                .q_sign = mirrored ? -1 : 1,
                                .centre = centre,
                                .frequency = centre};
}

void sc_tv_carrier_loop_know_spike(sc_tv_carrier_loop *loop, const float spike[2])
{
    loop->spike = loop->spike_estimate = CMPLX(spike[0], loop->q_sign * spike[1]);
    loop->spike_known = loop->spike != 0;
}

double sc_tv_carrier_loop_hz(const sc_tv_carrier_loop *loop)
{
    return loop->q_sign * loop->mean_frequency * loop->rate_hz;
}

// How fast what is left of the carrier still turns, from the phase gained between pieces.
static double frequency_error(const sc_tv_carrier_loop *loop, const float *i, const float *q)
{
    const size_t pieces = loop->block / loop->piece;
    float re[SC_MOST_PIECES], im[SC_MOST_PIECES], dot = 0, cross = 0;
    sc_tv_sum_pieces(i, loop->piece, re, pieces);
    sc_tv_sum_pieces(q, loop->piece, im, pieces);
    for (size_t k = 1; k < pieces; k++) {
        dot += re[k] * re[k - 1] + im[k] * im[k - 1];
        cross += im[k] * re[k - 1] - re[k] * im[k - 1];
    }
    return atan2f(cross, dot) / (TURN * (double)loop->piece);
}

// Undoes the loop's sensitivity: how much of a disturbance at the spike's frequency it leaves.
static double complex spike_gain(const sc_tv_carrier_loop *loop)
{
    const double turns = loop->mean_frequency * (double)loop->block;
    if (fabs(loop->mean_frequency) < NEAREST_SPIKE_HZ / loop->rate_hz + 3 * sqrt(loop->wander))
        return 0;
    if (fabs(turns) > 0.5)
        return 1;
    const double complex delay = cexp(I * TURN * turns), change = 1 - delay;
    const double complex left =
        change * change /
        (change * change + (PHASE_GAIN * change + FREQUENCY_GAIN) * delay * (1 + delay) / 2);
    return conj(left) / (creal(left * conj(left)) + LEAST_SENSITIVITY * LEAST_SENSITIVITY);
}

// Near the carrier the picture's sidebands are all in I. A spike has no twin, and shows in Q too.
static void follow_spike(sc_tv_carrier_loop *loop, const float sums[4])
{
    if (loop->blocks < SPIKE_START || loop->spike_gain == 0)
        return;
    const double re = -2.0 * sums[3] / (double)loop->block,
                 im = 2.0 * sums[2] / (double)loop->block;
    const double gain_re = creal(loop->spike_gain), gain_im = cimag(loop->spike_gain);
    const double complex error = loop->spike - loop->spike_estimate +
                                 CMPLX(re * gain_re - im * gain_im, re * gain_im + im * gain_re);
    const double power = creal(error) * creal(error) + cimag(error) * cimag(error);
    if (power > 64.0 * loop->mean * loop->mean)
        return;
    const double part = 3.0 / (loop->spike_known ? SPIKE_BLOCKS : loop->blocks);
    loop->spike_estimate += part * error;
    loop->spike_doubt += 4 * part * (power - loop->spike_doubt);

    // An estimate that noise could have made is not used.
    const double size = pow(creal(loop->spike_estimate), 2) + pow(cimag(loop->spike_estimate), 2);
    const double doubt = SPIKE_SIGMAS * SPIKE_SIGMAS * loop->spike_doubt * part / 2;
    loop->spike = loop->spike_estimate * (size * size / (size * size + doubt * doubt + 1e-100));
}

static void turn_back(const sc_tv_carrier_loop *loop, const float *radio, float *i, float *q,
                      float sums[4])
{
    const sc_tv_mixer mixer = {(float)creal(loop->spike), (float)cimag(loop->spike), loop->q_sign,
                               (float)loop->turns, (float)(loop->frequency + loop->correction)};
    sc_tv_turn_back(radio, &mixer, i, q, sums, loop->block);
}

// Near the carrier both sidebands are whole, so the picture does not disturb its mean phase.
// That is corrected by way of the frequency, so that it never jumps.
void sc_tv_carrier_loop_run(sc_tv_carrier_loop *loop, const float *radio, float *i, float *q)
{
    float sums[4];
    turn_back(loop, radio, i, q, sums);
    if (!loop->in_phase) {
        loop->turns += atan2f(sums[1], sums[0]) / TURN;
        turn_back(loop, radio, i, q, sums);
        loop->in_phase = true;
    }
    const double block = (double)loop->block, error = atan2f(sums[1], sums[0]) / TURN;
    const float size = sqrtf(sums[0] * sums[0] + sums[1] * sums[1]);
    loop->turns += block * (float)(loop->frequency + loop->correction);
    loop->turns -= (double)(long)loop->turns;
    loop->correction = PHASE_GAIN * error / block;
    loop->frequency += FREQUENCY_GAIN * error / block;
    loop->coherence += (sums[0] / (size + 1e-30f) - loop->coherence) / MEAN_BLOCKS;
    if (loop->coherence < IN_LOCK)
        loop->frequency += SEARCH_GAIN * frequency_error(loop, i, q);
    const double pull = PULL_HZ / loop->rate_hz;
    if (fabs(loop->frequency - loop->centre) > pull)
        loop->frequency = loop->centre + copysign(pull, loop->frequency - loop->centre);

    loop->blocks += loop->blocks < SPIKE_BLOCKS;
    loop->mean += (size / (float)block - loop->mean) / (float)sc_min(loop->blocks, MEAN_BLOCKS);
    const double away = loop->frequency - loop->mean_frequency;
    const double part = 1.0 / sc_clamp(loop->blocks / 4, 1, FREQUENCY_BLOCKS);
    loop->mean_frequency += part * away;
    loop->wander += part * (away * away - loop->wander);
    if (loop->until_gain-- == 0) {
        loop->until_gain = SPIKE_START;
        loop->spike_gain = spike_gain(loop);
    }
    follow_spike(loop, sums);
}
