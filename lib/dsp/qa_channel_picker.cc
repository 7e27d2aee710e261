// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <functional>
#include <random>
#include <vector>

extern "C" {
#include "dsp/channel_picker.h"
}

namespace
{

constexpr double picker_rate_hz = 11025;
constexpr size_t picture_starts = 3 * 11025, picker_frames = 9 * 11025;

std::vector<float> tone_of(double level, const std::function<double(double)> &hz, double noise = 0)
{
    std::mt19937 random(static_cast<unsigned>(1000 * level));
    std::normal_distribution<double> normal;
    std::vector<float> samples(picker_frames);
    double phase = 0;
    for (size_t i = 0; i < samples.size(); i++) {
        const double frequency = hz(static_cast<double>(i) / picker_rate_hz);
        phase += 2 * M_PI * frequency / picker_rate_hz;
        samples[i] =
            static_cast<float>((frequency > 0) * level * std::sin(phase) + noise * normal(random));
    }
    return samples;
}

/// Nothing for 3 s; a header; lines like Martin 1's; and a fade from 6 to 8 s.
double sstv_hz(double time_s)
{
    const double since_s = time_s - 3;
    if (since_s < 0 || (time_s > 6 && time_s < 8))
        return 0;
    if (since_s < 0.91)
        return since_s > 0.61 ? 1100 : since_s > 0.3 && since_s < 0.31 ? 1200 : 1900;
    return std::fmod(since_s, 0.446) < 0.0049 ? 1200 : 1900 + 300 * std::sin(40 * time_s);
}

std::vector<float> picked(const std::vector<float> &left, const std::vector<float> &right)
{
    sc_channel_picker *picker = sc_channel_picker_create(2, picker_rate_hz, nullptr);
    std::vector<float> mono(left.size());
    size_t given = 0;
    for (size_t i = 0; i < left.size(); i++) {
        const float pair[] = {left[i], right[i]};
        given += sc_channel_picker_process(picker, pair, 1, &mono[given]);
    }
    given += sc_channel_picker_drain(picker, &mono[given], mono.size() - given);
    sc_channel_picker_destroy(picker);
    BOOST_TEST(given == left.size());
    return mono;
}

bool gives_whole(const std::vector<float> &wanted, const std::vector<float> &other)
{
    const auto from_start = [&](const std::vector<float> &mono) {
        return std::equal(mono.begin() + picture_starts, mono.end(),
                          wanted.begin() + picture_starts);
    };
    return from_start(picked(wanted, other)) && from_start(picked(other, wanted));
}

} // namespace

BOOST_AUTO_TEST_SUITE(channel_picker)

BOOST_AUTO_TEST_CASE(sstv_is_chosen_from_its_first_sample_and_through_a_fade)
{
    const auto noise = tone_of(
        0.5, [](double) { return 0; }, 0.3);
    const auto whistle = tone_of(0.9, [](double) { return 1750; });
    const auto rtty = tone_of(0.9, [](double t) { return std::sin(143 * t) > 0 ? 2125 : 2295; });
    const auto tune =
        tone_of(0.9, [](double t) { return 1000 + 200 * std::floor(std::fmod(5 * t, 6)); });
    const auto sstv = tone_of(0.05, sstv_hz, 0.01);
    for (const auto *other : {&noise, &whistle, &rtty, &tune})
        BOOST_TEST(gives_whole(sstv, *other));
    BOOST_TEST(gives_whole(tone_of(0.05, sstv_hz, 0.05), noise)); // 0 dB in 2500 Hz
    BOOST_TEST(gives_whole(sstv, tone_of(0.4, sstv_hz, 0.5)));    // a louder, noisier copy
}

BOOST_AUTO_TEST_CASE(with_no_sstv_the_louder_is_chosen)
{
    const auto none = [](double) { return 0; };
    BOOST_TEST(gives_whole(tone_of(0.1, none, 0.3), tone_of(0.2, none, 0.1)));
}

BOOST_AUTO_TEST_SUITE_END()
