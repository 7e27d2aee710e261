// SPDX-License-Identifier: GPL-3.0-or-later
// The signal itself is checked by a plain demodulator, in tests/blocks/test_atv_modulator.py.
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <complex>
#include <random>
#include <vector>

extern "C" {
#include "tv/transmit/atv_modulator.h"
#include "tv/transmit/sound_modulator.h"
}

namespace
{

using samples = std::vector<std::complex<float>>;

sc_atv_config config_of(const char *modulation, const char *system)
{
    return {"pal", modulation, 16e6, 44100, system, 8e6, "positive", true, 6e6};
}

const sc_atv_config configs[] = {config_of("am", "i"), config_of("am", "l"), config_of("fm", "")};

std::vector<float> noise(size_t count, float level)
{
    std::mt19937 random(3);
    std::vector<float> values(count);
    for (float &value : values)
        value = std::normal_distribution<float>(0, level)(random);
    return values;
}

/// Video and audio are each given in pieces of up to `most`.
samples modulate(const sc_atv_config &config, const std::vector<float> &video,
                 const std::vector<float> &audio, size_t most)
{
    std::mt19937 random(4);
    sc_atv_modulator *modulator = sc_atv_modulator_create(&config, false, nullptr);
    samples out(video.size());
    for (size_t done = 0, heard = 0; done < video.size();) {
        heard += sc_atv_modulator_write_sound(
            modulator, audio.data() + heard,
            std::min<size_t>(random() % (2 + most / 300), audio.size() - heard));
        const size_t count = std::min({size_t{random() % most}, video.size() - done,
                                       sc_atv_modulator_sound_lasts(modulator)});
        sc_atv_modulator_run(modulator, &video[done], reinterpret_cast<float *>(&out[done]), count);
        done += count;
    }
    sc_atv_modulator_destroy(modulator);
    return out;
}

} // namespace

BOOST_AUTO_TEST_SUITE(atv_modulator)

BOOST_AUTO_TEST_CASE(output_does_not_depend_on_cuts)
{
    const auto video = noise(200000, 0.2f), audio = noise(1000, 0.5f);
    for (const sc_atv_config &config : configs)
        BOOST_TEST(modulate(config, video, audio, 1000000) == modulate(config, video, audio, 700));
}

BOOST_AUTO_TEST_CASE(no_input_reaches_full_scale_or_leaves_a_mark)
{
    auto video = noise(200000, 30), audio = noise(1000, 1e6);
    for (const float bad : {NAN, INFINITY, -INFINITY, 3e38f}) {
        video.insert(video.begin() + 500, 20, bad);
        audio.insert(audio.begin() + 50, 3, bad);
    }
    for (const sc_atv_config &config : configs) {
        const samples out = modulate(config, video, audio, 5000);
        BOOST_TEST(
            std::all_of(out.begin(), out.end(), [](auto value) { return std::abs(value) < 1; }));
        BOOST_TEST(std::any_of(out.end() - 1000, out.end(),
                               [](auto value) { return std::abs(value) > 0.7; }));
    }
}

BOOST_AUTO_TEST_CASE(live_sound_follows_a_clock_that_is_fast_or_slow)
{
    // The low rate makes five minutes quick. Unfollowed, 600 ppm would drain or flood the queue.
    sc_atv_channel channel{};
    channel.rate_hz = 100e3;
    channel.audio_rate_hz = 8000;
    channel.sound = {10e3, 0, 0, 1}; // AM, so the envelope shows the audio
    const std::vector<float> burst(160, 0.5f);
    for (const double speed : {1 - 600e-6, 1 + 600e-6}) {
        sc_sound_modulator *sound = sc_sound_modulator_create(&channel, true, nullptr);
        samples out(1000);
        int bursts = 0, refusals = 0, silences = 0;
        for (int step = 0; step < 30000; step++) {
            for (; bursts < speed * step / 2; bursts++)
                refusals +=
                    sc_sound_modulator_write(sound, burst.data(), burst.size()) < burst.size();
            sc_sound_modulator_complex(sound, 1, reinterpret_cast<float *>(out.data()), out.size());
            silences += step > 30 && std::abs(out.back()) < 1.3;
        }
        sc_sound_modulator_destroy(sound);
        BOOST_TEST(refusals == 0);
        BOOST_TEST(silences == 0);
    }
}

BOOST_AUTO_TEST_SUITE_END()
