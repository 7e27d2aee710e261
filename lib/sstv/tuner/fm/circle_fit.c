// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/fm/circle_fit.h"

#include <math.h>

/// In variances of the estimate. A smaller shift is left alone, and a larger one shrunk by as much.
#define LEAST_SHIFT 6.0

// Kasa's fit, which regresses the power on the two parts. Gaussian noise has no third moment, so
// it biases only the covariance, and is taken from that.
void sc_circle_centre(sc_window *window, double noise)
{
    float *i = window->i, *q = window->q, mean_i = 0, mean_q = 0, power = 0;
#pragma omp simd reduction(+ : mean_i, mean_q, power)
    for (int n = 0; n < SC_WINDOW; n++) {
        mean_i += i[n] / SC_WINDOW;
        mean_q += q[n] / SC_WINDOW;
        power += (i[n] * i[n] + q[n] * q[n]) / SC_WINDOW;
    }
    power -= mean_i * mean_i + mean_q * mean_q;
    float ii = 0, qq = 0, iq = 0, ip = 0, qp = 0, pp = 0;
#pragma omp simd reduction(+ : ii, qq, iq, ip, qp, pp)
    for (int n = 0; n < SC_WINDOW; n++) {
        const float x = i[n] - mean_i, y = q[n] - mean_q, p = x * x + y * y - power;
        ii += x * x;
        qq += y * y;
        iq += x * y;
        ip += x * p;
        qp += y * p;
        pp += p * p;
    }
    const double a = ii - noise / 2 * SC_WINDOW, b = qq - noise / 2 * SC_WINDOW;
    const double determinant = a * b - (double)iq * iq;
    if (!(a > 0 && determinant > 1e-4 * (a + b) * (a + b)))
        return;
    const double x = (b * ip - (double)iq * qp) / determinant / 2;
    const double y = (a * qp - (double)iq * ip) / determinant / 2;
    const double unexplained = fmax(pp - 2 * (x * ip + y * qp), 0) / SC_WINDOW;
    const double least_spread = determinant / (a + b);
    const double variance = unexplained * (ii + qq) / (8 * least_spread * least_spread);
    const double centre_i = mean_i + x, centre_q = mean_q + y;
    const double trust = 1 - LEAST_SHIFT * variance / (centre_i * centre_i + centre_q * centre_q);
    if (!(trust > 0))
        return;
    for (int n = 0; n < SC_WINDOW; n++) {
        i[n] -= (float)(trust * centre_i);
        q[n] -= (float)(trust * centre_q);
    }
}
