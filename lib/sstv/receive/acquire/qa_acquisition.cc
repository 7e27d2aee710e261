// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/acquire/acquisition.h"
#include "sstv/receive/acquire/station_id.h"
}

BOOST_AUTO_TEST_SUITE(acquisition)

struct listener {
    std::unique_ptr<sc_acquisition, decltype(&sc_acquisition_destroy)> search{
        sc_acquisition_create(nullptr), sc_acquisition_destroy};
    known::baseband history = known::empty_history();
    sc_line_start found{}; ///< the last clear header, or else the first start

    explicit listener(const known::samples &signal)
    {
        known::pour(signal, history.get(), [this] {
            const sc_search anything{};
            for (sc_line_start start;
                 sc_acquisition_find(search.get(), history.get(), &anything, &start);)
                found = found.mode && (!start.anchored || start.doubtful) ? found : start;
        });
    }
};

static known::sender after_header(known::sender sent, const char *mode)
{
    sent.silence(1000);
    sent.header(known::mode_named(mode));
    sent.cycles(known::mode_named(mode), 2);
    return sent;
}

BOOST_AUTO_TEST_CASE(a_header_gives_the_mode_the_tuning_and_the_first_line)
{
    for (const char *mode : {"martin1", "scottie2", "mr73", "mp73-n"})
        for (const double offset_hz : {-590.0, 0.0, 590.0}) {
            BOOST_TEST_INFO_SCOPE(mode << " at " << offset_hz);
            const known::sender sent = after_header({offset_hz}, mode);
            const sc_line_start start = listener(known::noisy(sent.signal, 10)).found;
            BOOST_REQUIRE(start.mode == known::mode_named(mode));
            BOOST_TEST(std::abs(start.offset_hz - offset_hz) < 10);
            BOOST_TEST(std::abs(start.time - sent.pulses[0]) < 8 * SC_MS);
        }
}

BOOST_AUTO_TEST_CASE(a_header_shows_the_wrong_sideband_and_the_wrong_rate)
{
    known::samples mirrored = after_header({400}, "martin2").signal;
    for (auto &sample : mirrored)
        sample = std::conj(sample);
    const sc_line_start start = listener(known::noisy(mirrored, 20)).found;
    BOOST_TEST((start.mode == known::mode_named("martin2") && start.manner.mirrored));
    const sc_line_start fast =
        listener(known::noisy(after_header({0, 48 / 44.1}, "martin2").signal, 20)).found;
    BOOST_TEST(std::abs(fast.manner.pitch - 48 / 44.1) < 0.01);
}

BOOST_AUTO_TEST_CASE(an_avt_countdown_gives_the_first_line_to_a_sample)
{
    const sc_sstv_mode *mode = known::mode_named("avt24");
    known::sender sent{40};
    sent.silence(1000);
    sent.header(mode);
    const double first = sent.now;
    sent.cycles(mode, 16);
    const sc_line_start start = listener(known::noisy(sent.signal, 10)).found;
    BOOST_REQUIRE(start.mode == mode);
    BOOST_TEST(std::abs(start.time - first) < 1);
}

BOOST_AUTO_TEST_CASE(a_rhythm_gives_the_mode_and_a_pulse_and_noise_gives_none)
{
    known::sender sent{120};
    sent.picture(known::mode_named("scottie2"), 12);
    const sc_line_start start = listener(known::noisy(sent.signal, 15)).found;
    BOOST_REQUIRE(start.mode && !start.anchored);
    BOOST_TEST(sc_rhythm_shared(start.mode, known::mode_named("scottie2")));
    BOOST_TEST(std::abs(start.offset_hz - 120) < 25);
    BOOST_TEST(std::abs(std::remainder(start.time - sent.pulses[0],
                                       sent.pulses[1] - sent.pulses[0])) < 2 * SC_MS);
    BOOST_TEST(!listener(known::noisy(known::samples(80000), 0)).found.mode);
}

BOOST_AUTO_TEST_CASE(an_id_is_read_though_the_signal_ends_with_it)
{
    known::sender sent;
    sent.tone(1900, 1000);
    sent.play([](sc_sstv_tones *tones) {
        sc_sstv_add_station_id(tones, known::mode_named("martin1"), "N0CALL/P");
    });
    sent.silence(static_cast<double>(SC_BLOCK) / SC_MS);
    listener heard(known::noisy(sent.signal, 10));
    sc_acquisition_finish(heard.search.get(), heard.history.get());
    char id[SC_STATION_ID_MAX_LENGTH + 1] = "";
    BOOST_TEST(
        sc_station_id_read(sc_acquisition_tones(heard.search.get()), 1000, {false, 0, 1}, id));
    BOOST_TEST(id == std::string("N0CALL/P"));
}

BOOST_AUTO_TEST_SUITE_END()
