// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <complex>
#include <vector>

extern "C" {
#include "dsp/oscillator.h"
}

BOOST_AUTO_TEST_CASE(oscillator_follows_a_sweep_through_both_signs)
{
    constexpr size_t count = 4001;
    std::vector<float> turns(count), sine(count);
    std::vector<uint32_t> phases(count);
    std::vector<std::complex<float>> pairs(count);
    for (size_t i = 0; i < count; i++)
        turns[i] = (static_cast<float>(i) - 2000) / 4096;
    const uint32_t last = sc_oscillator_advance(1u << 30, turns.data(), phases.data(), count);
    sc_oscillator_sine(phases.data(), 2, sine.data(), count);
    sc_oscillator_complex(phases.data(), 2, reinterpret_cast<float *>(pairs.data()), count);

    double phase = 0.25, worst = 0;
    for (size_t i = 0; i < count; i++) {
        phase += turns[i];
        const std::complex<double> wanted = std::polar(2.0, 2 * M_PI * phase);
        worst = std::max({worst, std::abs(sine[i] - wanted.imag()),
                          std::abs(std::complex<double>(pairs[i]) - wanted)});
    }
    BOOST_TEST(worst < 3e-6);
    BOOST_TEST(last == 1u << 30);
}

BOOST_AUTO_TEST_CASE(a_steady_oscillator_starts_at_any_phase_and_runs_either_way)
{
    constexpr size_t count = 2000;
    std::vector<float> cosine(count), sine(count);
    for (const double step : {0.3217, -0.0123}) {
        sc_oscillate(-7.3, step, cosine.data(), sine.data(), count);
        double worst = 0;
        for (size_t i = 0; i < count; i++) {
            const auto wanted = std::polar(1.0, 2 * M_PI * (step * static_cast<double>(i) - 7.3));
            worst = std::max(worst, std::abs(std::complex<double>(cosine[i], sine[i]) - wanted));
        }
        BOOST_TEST(worst < 5e-6);
    }
}
