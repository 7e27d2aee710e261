// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/sync/time_fit.h"
}

BOOST_AUTO_TEST_SUITE(time_fit)

/// Checks that every line but the first is timed to within `most_error` samples.
static std::unique_ptr<sc_time_base> fitted(known::sender sent, double snr_db, double most_error)
{
    const sc_sstv_mode *mode = known::mode_named("martin2");
    const auto history = known::history_of(known::noisy(sent.picture(mode, 80).signal, snr_db));
    auto base = sent.rough_lines(mode, 3);
    sc_time_base_fit(base.get(), history.get());
    double worst = 0;
    for (size_t i = 1; i < sent.pulses.size(); i++)
        worst = std::max(worst, std::abs(base->line[i].time - sent.pulses[i]));
    BOOST_TEST(worst < most_error);
    return base;
}

BOOST_AUTO_TEST_CASE(it_parts_the_clock_from_the_tuning_and_measures_the_noise)
{
    const auto base = fitted({70, 1.004}, 10, 0.5);
    BOOST_TEST(std::abs(base->rhythm.period / base->period - 1.004) < 1e-5);
    BOOST_TEST(std::abs(sc_time_base_offset_hz(base.get()) - 70) < 4);
    BOOST_TEST(std::abs(sc_time_base_snr_db(base.get()) - 10) < 1.5);
    BOOST_TEST((base->layout.pixel_stretch == 1 && base->layout.pause_place == SC_NO_PAUSE &&
                !base->pulse.turned));
}

BOOST_AUTO_TEST_CASE(it_tells_slow_pixels_from_a_pause_of_the_same_length)
{
    const auto slow = fitted({0, 1, 1.03}, 25, 0.5), pausing = fitted({0, 1, 1, 6.6}, 25, 0.5);
    BOOST_TEST(std::abs(slow->layout.pixel_stretch - 1.03) < 1e-3);
    BOOST_TEST(pausing->layout.pixel_stretch == 1);
    BOOST_TEST(std::abs(pausing->layout.pause - 6.6 * SC_MS) < 0.5);
}

BOOST_AUTO_TEST_CASE(it_allows_for_a_phase_that_starts_again_at_each_tone)
{
    BOOST_TEST(fitted({0, 1, 1, 0, true}, 25, 1)->pulse.turned);
}

BOOST_AUTO_TEST_SUITE_END()
