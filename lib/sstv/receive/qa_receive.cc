// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <memory>
#include <random>
#include <vector>

extern "C" {
#include "sstv/receive/receiver.h"
#include "sstv/transmit/transmitter.h"
}

namespace
{

constexpr double reception_rate_hz = 8000;

/// A flat grey picture, with an echo, a carrier and noise, so that every cure has work to do.
std::vector<float> spoilt_transmission(const char *mode, size_t most)
{
    const sc_sstv_transmitter_options options = {
        reception_rate_hz, false, mode, "stretch", false, false, 1};
    sc_sstv_transmitter *transmitter = sc_sstv_transmitter_create(&options, nullptr);
    sc_pixel pixel = {100, 100, 100, 255};
    const sc_picture picture = {{1, 1, 1}, &pixel};
    const sc_run run = sc_run_of_picture(&picture, 0, 0);
    sc_sstv_transmitter_write(transmitter, &run);
    sc_sstv_transmitter_finish(transmitter);
    std::vector<float> audio(most);
    audio.resize(sc_sstv_transmitter_read(transmitter, audio.data(), most));
    sc_sstv_transmitter_destroy(transmitter);
    std::mt19937 random(1);
    std::normal_distribution<float> noise(0, 0.15f);
    for (size_t i = audio.size() - 1; i >= 3; i--)
        audio[i] += 0.2f * audio[i - 3] +
                    0.2f * std::sin(static_cast<float>(2 * M_PI / 3) * static_cast<float>(i % 3)) +
                    noise(random);
    return audio;
}

struct received_picture {
    sc_report report;
    std::vector<uint8_t> green;
};

std::vector<received_picture> receive_in_pieces(const std::vector<float> &audio, size_t piece)
{
    sc_receiver_options options{};
    options.rate_hz = reception_rate_hz;
    options.restore = true;
    const std::unique_ptr<sc_receiver, void (*)(sc_receiver *)> receiver(
        sc_receiver_create(&options, nullptr), sc_receiver_destroy);
    std::vector<received_picture> pictures;
    const auto drain = [&] {
        for (sc_run run{}; sc_receiver_read(receiver.get(), &run);) {
            BOOST_REQUIRE(sc_run_check(&run, nullptr));
            if (run.finished)
                pictures.push_back({run.report, {}});
            for (size_t i = 0; run.finished && i < sc_run_pixels(&run); i++)
                pictures.back().green.push_back(run.pixels[i].g);
        }
    };
    for (size_t at = 0; at < audio.size(); drain())
        at += sc_receiver_write(receiver.get(), &audio[at], std::min(piece, audio.size() - at));
    sc_receiver_finish(receiver.get());
    drain();
    return pictures;
}

} // namespace

BOOST_AUTO_TEST_SUITE(receiving)

BOOST_AUTO_TEST_CASE(the_start_of_a_spoilt_picture_comes_out_in_each_kind_of_mode)
{
    for (const char *mode :
         {"martin2", "scottie-dx", "robot36", "pd290", "mp175", "avt90", "classic-50"}) {
        BOOST_TEST_CONTEXT(mode)
        {
            const auto pictures = receive_in_pieces(spoilt_transmission(mode, 160000), 4096);
            BOOST_REQUIRE_EQUAL(pictures.size(), 1);
            BOOST_TEST(pictures[0].report.mode == std::string(mode));
            double error = 0;
            for (size_t i = 0; i < 2000; i++)
                error += std::abs(pictures[0].green[i] - 100) / 2000.0;
            BOOST_TEST(error < 5);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_picture_does_not_depend_on_how_the_audio_is_cut)
{
    const auto audio = spoilt_transmission("robot-bw8", 100000);
    BOOST_TEST((receive_in_pieces(audio, 1).at(0).green ==
                receive_in_pieces(audio, audio.size()).at(0).green));
}

BOOST_AUTO_TEST_SUITE_END()
