// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fir_design.h"

#include <math.h>

double sc_sinc(double x)
{
    return fabs(x) < 1e-9 ? 1 : sin(M_PI * x) / (M_PI * x);
}

static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

// The shape and the length come from Kaiser's empirical formulas.
double sc_kaiser(double position, double attenuation_db)
{
    if (fabs(position) > 1)
        return 0;
    const double excess_db = fmax(attenuation_db - 21, 0);
    const double beta = attenuation_db > 50 ? 0.1102 * (attenuation_db - 8.7)
                                            : 0.5842 * pow(excess_db, 0.4) + 0.07886 * excess_db;
    return bessel_i0(beta * sqrt(1 - position * position)) / bessel_i0(beta);
}

int sc_fir_length(double transition, double attenuation_db)
{
    return ((int)ceil((attenuation_db - 7.95) / (14.36 * transition)) + 1) | 1;
}

void sc_fir_lowpass(float *taps, int count, double cutoff, double attenuation_db)
{
    const double middle = (count - 1) / 2.0;
    double sum = 0;
    for (int i = 0; i < count; i++) {
        const double position = count > 1 ? (i - middle) / middle : 0;
        taps[i] = (float)(sc_sinc(2 * cutoff * (i - middle)) * sc_kaiser(position, attenuation_db));
        sum += taps[i];
    }
    for (int i = 0; i < count; i++)
        taps[i] = (float)(taps[i] / sum);
}
