// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <complex>
#include <functional>
#include <random>
#include <vector>

extern "C" {
#include "tv/timing.h"
#include "tv/transmit/composite_encoder.h"
}

namespace
{

using painter = std::function<sc_pixel(int x, int y)>;

sc_pixel grey(int level)
{
    const auto byte = static_cast<uint8_t>(level);
    return {byte, byte, byte, 255};
}

/// One frame, read in pieces of up to `most` samples.
std::vector<float> encode(const char *name, double rate_hz, const painter &paint,
                          size_t most = 1 << 20)
{
    const sc_raster raster = sc_composite_encoder_raster(sc_tv_standard_find(name, nullptr));
    sc_picture *picture = sc_picture_create(raster, nullptr);
    for (int y = 0; y < raster.height; y++)
        for (int x = 0; x < raster.width; x++)
            sc_picture_row(picture, y)[x] = paint(x, y);
    sc_composite_encoder *encoder = sc_composite_encoder_create(name, rate_hz, nullptr);
    const sc_run run = sc_run_of_picture(picture, 0, 0);
    BOOST_REQUIRE(sc_composite_encoder_write(encoder, &run, nullptr));

    std::mt19937 random(2);
    std::vector<float> frame, piece(most);
    while (const size_t count =
               sc_composite_encoder_read(encoder, piece.data(), 1 + random() % most))
        frame.insert(frame.end(), piece.data(), piece.data() + count);
    sc_composite_encoder_destroy(encoder);
    sc_picture_destroy(picture);
    return frame;
}

/// The amplitude at `hz` over 40 us in the middle of line 100 of PAL at 20 MS/s.
double amplitude(const std::vector<float> &frame, double hz)
{
    std::complex<double> sum;
    for (int i = 0; i < 800; i++)
        sum += frame[99 * 1280 + 340 + i] * (1 - std::cos(2 * M_PI * i / 800)) *
               std::polar(1.0, 2 * M_PI * hz / 20e6 * i);
    return std::abs(sum) / 400;
}

double wave(int x, double hz)
{
    return std::sin(2 * M_PI * hz * 52e-6 * x / 720);
}

} // namespace

BOOST_AUTO_TEST_SUITE(encoder)

BOOST_AUTO_TEST_CASE(every_standard_works_from_its_least_rate_up_however_it_is_read)
{
    const painter confetti = [](int x, int y) {
        const auto bits = static_cast<uint32_t>(x / 9 * 7919 + y) * 2654435761u;
        return sc_pixel{uint8_t(bits >> 24), uint8_t(bits >> 16), uint8_t(bits >> 8), 255};
    };
    for (size_t i = 0; i < sc_tv_standard_count; i++) {
        const sc_tv_standard &standard = sc_tv_standards[i];
        for (const double rate_hz : {sc_tv_least_rate_hz(&standard), 14318181.8, 61.44e6}) {
            BOOST_TEST_INFO_SCOPE(standard.name << " at " << rate_hz);
            const std::vector<float> frame = encode(standard.name, rate_hz, confetti);
            BOOST_TEST(std::abs(static_cast<double>(frame.size()) -
                                rate_hz / sc_tv_frame_hz(&standard)) < 1);
            BOOST_TEST(std::all_of(frame.begin(), frame.end(),
                                   [](float volts) { return volts > -0.45 && volts < 1.2; }));
            BOOST_TEST(frame == encode(standard.name, rate_hz, confetti, 3000));
        }
    }
}

BOOST_AUTO_TEST_CASE(the_picture_and_its_edges_are_where_the_standard_puts_them)
{
    constexpr double rate_hz = SC_TV_MAX_RATE_HZ;
    const std::vector<float> frame =
        encode("mono-625", rate_hz, [](int x, int) { return grey(x < 180 || x >= 540 ? 255 : 0); });
    const auto crossings_us = [&](float level) {
        std::vector<double> times;
        for (size_t i = 99 * 12800; i < 100 * 12800 - 1; i++)
            if ((frame[i] < level) != (frame[i + 1] < level))
                times.push_back(
                    (static_cast<double>(i) + (level - frame[i]) / (frame[i + 1] - frame[i])) *
                    1e6 / rate_hz);
        return times;
    };
    const double sync_us = crossings_us(-0.15f).at(0);
    BOOST_TEST(std::abs(crossings_us(-0.27f).at(0) - crossings_us(-0.03f).at(0) - 0.2) < 0.005);
    const double wanted_us[] = {10.4, 23.4, 49.4, 62.4};
    for (int edge = 0; edge < 4; edge++)
        BOOST_TEST(std::abs(crossings_us(0.35f).at(edge) - sync_us - wanted_us[edge]) < 0.003);
}

BOOST_AUTO_TEST_CASE(video_that_keeps_its_width_lands_where_a_scaled_still_does)
{
    for (const sc_raster raster : {sc_raster{640, 480, 4.0 / 3}, {720, 406, 16.0 / 9}}) {
        sc_picture *picture = sc_picture_create(raster, nullptr);
        for (int y = 0; y < raster.height; y++)
            for (int x = 0; x < raster.width; x++)
                sc_picture_row(picture, y)[x] = {uint8_t(128 + 90 * std::sin(x / 9.0)),
                                                 uint8_t(128 + 90 * std::sin(y / 7.0)), 60, 255};
        const sc_run video = sc_run_of_frame(picture, 0, 25),
                     still = sc_run_of_picture(picture, 0, 0);
        const sc_tv_standard *pal = sc_tv_standard_find("pal", nullptr);
        BOOST_TEST(sc_composite_encoder_raster_for(pal, &video).width == raster.width);

        // One encoder takes both, and four frames later the subcarrier's phase is the same.
        sc_composite_encoder *encoder = sc_composite_encoder_create("pal", 16e6, nullptr);
        std::vector<float> first(640000), fifth(640000);
        for (int frame = 0; frame < 5; frame++) {
            BOOST_REQUIRE(sc_composite_encoder_write(encoder, frame ? &still : &video, nullptr));
            sc_composite_encoder_read(encoder, (frame ? fifth : first).data(), first.size());
        }
        float worst_v = 0;
        for (size_t i = 0; i < first.size(); i++)
            worst_v = std::max(worst_v, std::abs(first[i] - fifth[i]));
        BOOST_TEST(worst_v < 0.008);
        sc_composite_encoder_destroy(encoder);
        sc_picture_destroy(picture);
    }
}

BOOST_AUTO_TEST_CASE(luma_is_flat_to_4_mhz)
{
    for (const double hz : {1e6, 2.5e6, 4e6}) {
        const auto frame =
            encode("pal", 20e6, [=](int x, int) { return grey(int(128.5 + 100 * wave(x, hz))); });
        BOOST_TEST(amplitude(frame, hz) == 0.7 * 100 / 255, boost::test_tools::tolerance(0.03));
    }
}

BOOST_AUTO_TEST_CASE(chroma_is_band_limited)
{
    const auto sideband_db = [](double hz) {
        const auto frame = encode("pal", 20e6, [=](int x, int) {
            return sc_pixel{128, 128, uint8_t(128.5 + 100 * wave(x, hz)), 255};
        });
        return 20 * std::log10(amplitude(frame, 4433618.75 + hz) /
                               (0.7 * 0.493 * 0.886 * 100 / 255 / 2));
    };
    BOOST_TEST(std::abs(sideband_db(0.2e6)) < 0.2);
    BOOST_TEST(sideband_db(1.3e6) > -3);
    BOOST_TEST(sideband_db(3.6e6) < -20);
}

BOOST_AUTO_TEST_SUITE_END()
