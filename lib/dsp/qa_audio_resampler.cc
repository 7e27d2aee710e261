// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <vector>

extern "C" {
#include "dsp/audio_resampler.h"
}

namespace
{

/// The worst error in a fifth of a second of a tone, fed and taken in odd pieces.
double resampling_error(double from_hz, double to_hz, double tone_hz, double gain)
{
    std::vector<float> input(static_cast<size_t>(from_hz / 5)), output(static_cast<size_t>(to_hz));
    for (size_t i = 0; i < input.size(); i++)
        input[i] =
            static_cast<float>(std::sin(2 * M_PI * tone_hz * static_cast<double>(i) / from_hz));
    sc_audio_resampler *resampler = sc_audio_resampler_create(from_hz, to_hz, nullptr);
    size_t given = 0;
    for (size_t taken = 0, count = 0; taken < input.size(); taken += count) {
        count = std::min<size_t>(input.size() - taken, 5003);
        given += sc_audio_resampler_run(resampler, &input[taken], &count, &output[given], 77);
    }
    while (const size_t count = sc_audio_resampler_drain(resampler, &output[given], 7))
        given += count;
    sc_audio_resampler_destroy(resampler);
    BOOST_TEST(std::abs(static_cast<double>(given) - to_hz / 5) <= 1);
    double worst = 0;
    for (size_t i = given / 10; i < given * 9 / 10; i++)
        worst =
            std::max(worst, std::abs(output[i] - gain * std::sin(2 * M_PI * tone_hz *
                                                                 static_cast<double>(i) / to_hz)));
    return worst;
}

} // namespace

BOOST_AUTO_TEST_SUITE(audio_resampler)

BOOST_AUTO_TEST_CASE(a_tone_keeps_its_time_and_level_and_an_alias_is_stopped)
{
    BOOST_TEST(resampling_error(8000, 48000, 3300, 1) < 2e-4);
    BOOST_TEST(resampling_error(44100, 48000, 2300, 1) < 2e-4);
    BOOST_TEST(resampling_error(192000, 11025.5, 1200, 1) < 2e-4);
    BOOST_TEST(resampling_error(48000, 8000, 4100, 0) < 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()
