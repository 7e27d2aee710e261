// SPDX-License-Identifier: GPL-3.0-or-later
// What happens to samples between the test radio's file and its stream.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

using sample = std::complex<float>;
using samples = std::vector<sample>;

/// std::complex looks for infinities after each product, which stops a loop from vectorising.
inline sample times(sample a, sample b)
{
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// The radio's baseband filter: three poles, as an AD9361 has.
class baseband_filter
{
public:
    void run(samples &signal, double bandwidth_hz, double rate_hz)
    {
        if (bandwidth_hz > 0.7 * rate_hz)
            return;
        const auto share = static_cast<float>(1 - std::exp(-2 * M_PI * bandwidth_hz / rate_hz));
        for (sample &each : signal)
            for (sample &pole : d_poles)
                each = pole += share * (each - pole);
    }

private:
    sample d_poles[3];
};

class mixer
{
public:
    void run(samples &signal, double turns_per_sample)
    {
        if (turns_per_sample == 0)
            return;
        constexpr size_t piece = 256;
        sample steps[piece];
        for (size_t n = 0; n < piece; n++)
            steps[n] =
                sample(std::polar(1.0, 2 * M_PI * turns_per_sample * static_cast<double>(n)));
        for (size_t first = 0; first < signal.size(); first += piece) {
            const size_t count = std::min(piece, signal.size() - first);
            const sample start(std::polar(1.0, 2 * M_PI * d_turns));
            for (size_t n = 0; n < count; n++)
                signal[first + n] = times(signal[first + n], times(start, steps[n]));
            d_turns = std::fmod(d_turns + turns_per_sample * static_cast<double>(count), 1);
        }
    }

private:
    double d_turns = 0;
};

/// A windowed sinc, for a recording that was made at another rate.
class resampler
{
public:
    /// `step` is the inputs for each output.
    explicit resampler(double step = 1)
        : d_step(step), d_length(static_cast<size_t>(2 * std::ceil(4 * std::max(step, 1.0))))
    {
        const double half = static_cast<double>(d_length) / 2, width = std::max(step, 1.0);
        for (size_t phase = 0; phase < phases; phase++)
            for (size_t tap = 0; tap < d_length; tap++) {
                const double at = static_cast<double>(tap) + 1 - half -
                                  (static_cast<double>(phase) + 0.5) / phases;
                d_taps.push_back(static_cast<float>(std::sin(M_PI * at / width) / (M_PI * at) *
                                                    (1 + std::cos(M_PI * at / half)) / 2));
            }
    }

    void run(samples &signal)
    {
        if (d_step == 1)
            return;
        d_held.insert(d_held.end(), signal.begin(), signal.end());
        signal.clear();
        for (; static_cast<size_t>(d_place) + d_length <= d_held.size(); d_place += d_step) {
            const auto fine = static_cast<size_t>(d_place * phases);
            const float *taps = &d_taps[fine % phases * d_length];
            sample sum;
            for (size_t tap = 0; tap < d_length; tap++)
                sum += taps[tap] * d_held[fine / phases + tap];
            signal.push_back(sum);
        }
        const size_t used = std::min(static_cast<size_t>(d_place), d_held.size());
        d_held.erase(d_held.begin(), d_held.begin() + static_cast<std::ptrdiff_t>(used));
        d_place -= static_cast<double>(used);
    }

private:
    static constexpr size_t phases = 256;
    double d_step, d_place = 0;
    size_t d_length;
    std::vector<float> d_taps;
    samples d_held;
};
