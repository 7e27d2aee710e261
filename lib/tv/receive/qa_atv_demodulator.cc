// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/qa_reception.h"

#include <complex>
#include <numeric>

extern "C" {
#include "tv/receive/atv_demodulator.h"
#include "tv/transmit/atv_modulator.h"
}

namespace reception
{

namespace
{

using radio = std::vector<std::complex<float>>;

constexpr double radio_hz = 16e6, audio_hz = 48000, tone_level = 0.25;

sc_atv_config am(const char *standard, const char *system)
{
    return {standard, "am", radio_hz, audio_hz, system, 4e6, "positive", true, 6e6};
}

sc_atv_config fm(const char *standard, const char *polarity, bool emphasis)
{
    return {standard, "fm", radio_hz, audio_hz, "auto", 4e6, polarity, emphasis, 6e6};
}

radio modulate(const sc_atv_config &config, const samples &video, double tone_hz = 1000)
{
    sc_atv_modulator *modulator = sc_atv_modulator_create(&config, false, nullptr);
    radio out(video.size());
    for (size_t done = 0, sounded = 0; done < video.size();) {
        const auto tone =
            static_cast<float>(tone_level * std::sin(2 * M_PI * tone_hz * sounded / audio_hz));
        sounded += sc_atv_modulator_write_sound(modulator, &tone, 1);
        const size_t count = std::min(sc_atv_modulator_sound_lasts(modulator), video.size() - done);
        sc_atv_modulator_run(modulator, &video[done], reinterpret_cast<float *>(&out[done]), count);
        done += count;
    }
    sc_atv_modulator_destroy(modulator);
    return out;
}

radio mistuned(radio signal, double hz, double gain)
{
    std::complex<double> oscillator = std::polar(gain, 2.0);
    const std::complex<double> step = std::polar(1.0, 2 * M_PI * hz / radio_hz);
    for (auto &sample : signal)
        sample *= oscillator *= step;
    return signal;
}

struct programme {
    samples video, audio;

    /// The tone's amplitude in the last 20 ms, and the RMS of all else there.
    std::pair<double, double> tone(double hz = 1000) const
    {
        const int count = 960;
        const float *end = audio.data() + audio.size() - count;
        std::complex<double> sum;
        double mean = 0, power = 0;
        for (int i = 0; i < count; i++) {
            sum += std::polar(1.0, 2 * M_PI * hz * i / audio_hz) * (2.0 * end[i] / count);
            mean += end[i] / static_cast<double>(count);
            power += std::pow(end[i], 2) / count;
        }
        return {std::abs(sum), std::sqrt(std::abs(power - mean * mean - std::norm(sum) / 2))};
    }
};

programme demodulate(const sc_atv_config &config, const radio &signal)
{
    const sc_atv_reception wanted{config, false, false};
    sc_atv_demodulator *demodulator = sc_atv_demodulator_create(&wanted, nullptr);
    const size_t block = sc_atv_demodulator_block(demodulator);
    programme out{samples(signal.size() / block * block), {}};
    samples audio(block);
    for (size_t i = 0; i < out.video.size(); i += block) {
        const size_t count = sc_atv_demodulator_run(
            demodulator, reinterpret_cast<const float *>(&signal[i]), &out.video[i], audio.data());
        out.audio.insert(out.audio.end(), audio.data(), audio.data() + count);
    }
    sc_atv_demodulator_destroy(demodulator);
    return out;
}

/// With no gain control in the decoder, so that the demodulator's own levels are judged.
double bar_error(const programme &received)
{
    return decode(received.video, "auto", radio_hz,
                  [](auto *d) { sc_composite_decoder_set_agc(d, false); })
        .back()
        .bar_error();
}

double mean(const samples &video, size_t first, size_t count)
{
    return std::accumulate(&video[first], &video[first + count], 0.0) / static_cast<double>(count);
}

} // namespace

BOOST_AUTO_TEST_SUITE(atv_demodulator)

BOOST_AUTO_TEST_CASE(every_system_gives_picture_and_sound_200_khz_off_at_any_level)
{
    for (const sc_atv_config &config :
         {am("pal", "b"), am("pal", "i"), am("secam", "k"), am("ntsc", "m"), am("pal-n", "n"),
          am("secam", "l"), fm("pal", "positive", true), fm("ntsc", "negative", true),
          fm("pal", "negative", false)}) {
        const radio sent = modulate(config, encode(config.standard, 3, bars, radio_hz));
        for (const auto &[hz, gain] : {std::pair(200e3, 1e-3), std::pair(-200e3, 3e3)})
            BOOST_TEST_CONTEXT(config.standard << ' ' << config.modulation << ' ' << config.system
                                               << ' ' << hz)
            {
                const programme received = demodulate(config, mistuned(sent, hz, gain));
                BOOST_TEST(bar_error(received) < 6);
                BOOST_TEST(std::abs(received.audio.size() -
                                    received.video.size() * audio_hz / radio_hz) <= 1);
                BOOST_TEST(std::abs(received.tone().first - tone_level) < 0.01);
                BOOST_TEST(received.tone().second < 0.005);
            }
    }
}

BOOST_AUTO_TEST_CASE(blanking_comes_out_at_zero_and_sync_at_its_level)
{
    for (const sc_atv_config &config :
         {am("pal", "b"), am("pal", "l"), fm("pal", "positive", true)}) {
        const samples video =
            demodulate(config,
                       mistuned(modulate(config, encode("pal", 2, bars, radio_hz)), 150e3, 0.1))
                .video;
        BOOST_TEST(std::abs(mean(video, 1024 * (625 + 12) + 500, 400)) < 0.005);
        BOOST_TEST(std::abs(mean(video, 1024 * (625 + 1) + 300, 100) + 0.3) < 0.005);
    }
}

BOOST_AUTO_TEST_CASE(de_emphasis_makes_the_sound_flat)
{
    for (const sc_atv_config &config : {am("pal", "b"), am("ntsc", "m")}) {
        const radio sent = modulate(config, encode(config.standard, 2, bars, radio_hz), 5000);
        BOOST_TEST(std::abs(demodulate(config, sent).tone(5000).first - tone_level) < 0.012);
    }
}

BOOST_AUTO_TEST_CASE(fm_as_wide_as_the_sample_rate_keeps_white_apart_from_sync)
{
    const painter white = [](int x, int y, int) { return x < 90 ? grey(255) : bars(x, y, 0); };
    const samples video = encode("pal", 3, white, radio_hz);
    radio sent(video.size());
    double turns = 0;
    for (size_t i = 0; i < video.size(); i++) {
        turns +=
            video[i] - 0.2 + 0.06 * std::sin(2 * M_PI * 6e6 / radio_hz * static_cast<double>(i));
        sent[i] = std::polar(1.0, 2 * M_PI * turns);
    }
    sc_atv_config config = fm("pal", "positive", false);
    config.deviation_hz = 8e6;
    const frame got = decode(demodulate(config, sent).video, "pal", radio_hz).back();
    BOOST_TEST(got.error(white) < 1.1 * decode(video, "pal", radio_hz).back().error(white));
    BOOST_TEST(got.at(45, 100).g > 250);
}

BOOST_AUTO_TEST_CASE(recovers_from_silence_and_wild_samples)
{
    for (const sc_atv_config &config :
         {am("pal", "b"), am("pal", "l"), fm("pal", "positive", true)}) {
        radio signal = mistuned(modulate(config, encode("pal", 5, bars, radio_hz)), -200e3, 1);
        auto next = signal.begin() + 100000;
        for (const float wild : {0.f, NAN, INFINITY, 9e5f, 1e-30f})
            next = std::fill_n(next, 50000, std::complex<float>(wild, -wild));
        const programme received = demodulate(config, signal);
        const auto finite = [](float sample) { return std::isfinite(sample); };
        BOOST_TEST(std::all_of(received.video.begin(), received.video.end(), finite));
        BOOST_TEST(std::all_of(received.audio.begin(), received.audio.end(),
                               [](float x) { return std::abs(x) <= 1; }));
        BOOST_TEST(bar_error(received) < 6);
        BOOST_TEST(std::abs(received.tone().first - tone_level) < 0.01);
    }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace reception
