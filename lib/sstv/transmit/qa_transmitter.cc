// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <complex>
#include <vector>

extern "C" {
#include "sstv/transmit/transmitter.h"
}

namespace
{

constexpr size_t rate_hz = 8000;
using signal_samples = std::vector<std::complex<float>>;

struct station {
    sc_sstv_transmitter_options options = {rate_hz, true, "classic-60", "crop", false, false, 1};
    sc_sstv_transmitter *transmitter = sc_sstv_transmitter_create(&options, nullptr);

    ~station() { sc_sstv_transmitter_destroy(transmitter); }

    void write(uint8_t grey, double frame_rate_hz = 0)
    {
        BOOST_REQUIRE(sc_sstv_transmitter_wants_input(transmitter));
        sc_pixel pixel = {grey, grey, grey, 255};
        const sc_picture picture = {{1, 1, 1}, &pixel};
        sc_run run = sc_run_of_picture(&picture, 0, 0);
        run.frame_rate_hz = frame_rate_hz;
        sc_sstv_transmitter_write(transmitter, &run);
    }

    signal_samples read(size_t count)
    {
        signal_samples samples(count);
        samples.resize(sc_sstv_transmitter_read(transmitter,
                                                reinterpret_cast<float *>(samples.data()), count));
        return samples;
    }
};

double hz_at(const signal_samples &samples, double time_s)
{
    const auto n = static_cast<size_t>(time_s * rate_hz);
    return std::arg(samples.at(n + 1) * std::conj(samples.at(n))) * rate_hz / (2 * M_PI);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(transmitting, station)

BOOST_AUTO_TEST_CASE(a_still_that_is_cut_off_fades_out_and_is_later_sent_whole)
{
    write(255);
    sc_sstv_transmitter_finish(transmitter);
    const signal_samples start = read(rate_hz + 250);
    sc_sstv_transmitter_set_on(transmitter, false);
    const signal_samples off = read(rate_hz);
    BOOST_REQUIRE(off.size() == rate_hz);
    for (size_t n = 1; n < 16; n++)
        BOOST_TEST((std::abs(off[n]) < std::abs(off[n - 1]) && std::abs(off[n]) > 0));
    BOOST_TEST((signal_samples(off.begin() + 16, off.end()) == signal_samples(rate_hz - 16)));

    sc_sstv_transmitter_set_on(transmitter, true);
    signal_samples again = read(20 * rate_hz);
    BOOST_TEST(again.size() == 8 * rate_hz);
    again.resize(start.size());
    BOOST_TEST((again == start));
}

BOOST_AUTO_TEST_CASE(a_still_that_is_cut_off_goes_before_the_next_even_in_a_new_mode)
{
    write(255);
    read(rate_hz);
    write(0);
    sc_sstv_transmitter_finish(transmitter);
    sc_sstv_transmitter_set_on(transmitter, false);
    sc_sstv_transmitter_set_mode(transmitter, "classic-50", nullptr);
    read(100);
    sc_sstv_transmitter_set_on(transmitter, true);
    const signal_samples both = read(20 * rate_hz);
    BOOST_TEST(both.size() == 2 * 57600);
    BOOST_TEST(std::abs(hz_at(both, 0.09) - 2300) < 2);
    BOOST_TEST(std::abs(hz_at(both, 7.29) - 1500) < 2);
}

BOOST_AUTO_TEST_CASE(a_video_is_taken_at_its_own_rate_while_a_picture_is_sent)
{
    int frames = 0;
    for (int step = 0; step < 400; step++) {
        for (; sc_sstv_transmitter_wants_input(transmitter); frames++)
            write(0, 25);
        BOOST_REQUIRE(read(rate_hz / 100).size() == rate_hz / 100);
    }
    BOOST_TEST(frames == 100);
}

BOOST_AUTO_TEST_CASE(a_camera_that_fell_behind_while_it_was_off_does_not_delay_the_start)
{
    sc_sstv_transmitter_set_on(transmitter, false);
    write(0, 25);
    read(10 * rate_hz);
    sc_sstv_transmitter_set_on(transmitter, true);
    write(255, 25);
    BOOST_TEST(std::abs(hz_at(read(rate_hz), 0.1) - 2300) < 2);
}

BOOST_AUTO_TEST_CASE(a_still_with_a_header_is_sent_to_its_end_with_nothing_to_follow)
{
    sc_sstv_transmitter_set_mode(transmitter, "robot-bw12", nullptr);
    sc_sstv_transmitter_set_station_id(transmitter, "N0CALL", nullptr);
    write(0);
    const double length_s = sc_sstv_transmitter_picture_s(transmitter);
    BOOST_TEST(length_s == 0.91 + 12 + 0.422 + 54 * 0.022, boost::test_tools::tolerance(1e-9));
    BOOST_TEST(read(20 * rate_hz).size() == 14520 * rate_hz / 1000);
}

BOOST_AUTO_TEST_SUITE_END()
