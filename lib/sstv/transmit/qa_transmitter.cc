// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <complex>
#include <string>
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

/// The key's position in the middle of each dot, at 20 words a minute.
std::string keying(const signal_samples &samples, double from_s)
{
    std::string marks;
    for (auto n = static_cast<size_t>((from_s + 0.03) * rate_hz); n < samples.size(); n += 480)
        marks += std::abs(samples[n]) > 0.69 ? '=' : std::abs(samples[n]) == 0 ? ' ' : '?';
    return marks;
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

BOOST_AUTO_TEST_CASE(a_morse_id_follows_the_picture_without_clicks)
{
    BOOST_REQUIRE(sc_sstv_transmitter_set_morse_id(transmitter, "de N0/a", nullptr));
    write(0);
    const signal_samples sent = read(20 * rate_hz);
    BOOST_TEST(keying(sent, 8) == "       === = =   =       === =   === === === === ===   "
                                  "=== = = === =   = ===");
    BOOST_TEST(std::abs(hz_at(sent, 8.5) - 1000) < 1);
    BOOST_TEST(std::abs(sent.size() - sc_sstv_transmitter_picture_s(transmitter) * rate_hz) < 2);
    float steepest = std::abs(sent.back());
    for (size_t n = 8 * rate_hz + 1; n < sent.size(); n++)
        steepest = std::max(steepest, std::abs(std::abs(sent[n]) - std::abs(sent[n - 1])));
    BOOST_TEST(steepest < 0.03);
}

BOOST_AUTO_TEST_CASE(switching_off_ends_the_morse_id_and_a_picture_that_is_cut_off_has_none)
{
    sc_sstv_transmitter_set_morse_id(transmitter, "0000", nullptr);
    for (const size_t cut : {rate_hz, 17 * rate_hz / 2}) {
        if (cut == rate_hz)
            write(0);
        BOOST_REQUIRE(std::abs(read(cut).back()) > 0.6);
        sc_sstv_transmitter_set_on(transmitter, false);
        read(41);
        BOOST_TEST((read(2 * rate_hz) == signal_samples(2 * rate_hz)));
        sc_sstv_transmitter_set_on(transmitter, true);
    }
    BOOST_TEST(read(rate_hz).empty());
}

BOOST_AUTO_TEST_CASE(a_text_that_morse_cannot_spell_is_refused)
{
    sc_error error;
    BOOST_TEST(!sc_sstv_transmitter_set_morse_id(transmitter, "N0%", &error));
    BOOST_TEST(std::string(error.text).find("character 3") == 0);
    BOOST_TEST(!sc_sstv_transmitter_set_morse_id(transmitter, "\xc3\x98", &error));
    BOOST_TEST(
        !sc_sstv_transmitter_set_morse_id(transmitter, std::string(33, '0').c_str(), &error));
}

BOOST_AUTO_TEST_CASE(a_still_can_be_sent_again_but_not_before_a_newer_one)
{
    sc_sstv_transmitter_set_mode(transmitter, "robot-bw8", nullptr);
    sc_sstv_transmitter_send_again(transmitter);
    BOOST_TEST(read(rate_hz).empty());
    write(255);
    const signal_samples first = read(20 * rate_hz);
    sc_sstv_transmitter_send_again(transmitter);
    BOOST_TEST((read(20 * rate_hz) == first));
    write(0);
    sc_sstv_transmitter_send_again(transmitter);
    const signal_samples newer = read(40 * rate_hz);
    BOOST_TEST((newer.size() == first.size() && newer != first));
}

BOOST_AUTO_TEST_SUITE_END()
