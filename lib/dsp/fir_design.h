// SPDX-License-Identifier: GPL-3.0-or-later
// Windowed-sinc filter design. Frequencies are fractions of the sample rate.
#pragma once

/// sin(pi x) / (pi x).
double sc_sinc(double x);

/// The Kaiser window at `position`, from -1 to 1, for a stop band `attenuation_db` down.
double sc_kaiser(double position, double attenuation_db);

/// The odd number of taps that a transition band of this width needs.
int sc_fir_length(double transition, double attenuation_db);

/// A low-pass filter with unit gain at 0 Hz, 6 dB down at `cutoff`.
void sc_fir_lowpass(float *taps, int count, double cutoff, double attenuation_db);
