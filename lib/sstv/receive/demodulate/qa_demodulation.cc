// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/qa_signal.h"

#include <boost/test/unit_test.hpp>

extern "C" {
#include "sstv/receive/demodulate/colour_range.h"
#include "sstv/receive/demodulate/detector.h"
#include "sstv/receive/demodulate/guard_bands.h"
#include "sstv/receive/sync/time_fit.h"
}

BOOST_AUTO_TEST_SUITE(demodulation)

/// One scan of Martin 1, whose signal is spoilt as the test says.
struct received_scan {
    known::sender sent{50};
    known::baseband history = known::empty_history();
    std::unique_ptr<sc_time_base> base;
    sc_pixel_filter filter{};
    std::vector<float> re, im, noise, levels, variance, unsteady, truth;
    sc_scan scan{};

    explicit received_scan(
        double snr_db, const std::function<void(known::samples &)> &spoil = [](known::samples &) {})
    {
        const sc_sstv_mode *mode = known::mode_named("martin1");
        const int segment = sc_sstv_find_segment(mode, SC_SSTV_SCAN, 0);
        spoil(sent.picture(mode, 24).signal);
        known::pour(known::noisy(sent.signal, snr_db), history.get());
        base = sent.rough_lines(mode);
        sc_time_base_fit(base.get(), history.get());
        sc_pixel_filter_init(&filter, mode->width, mode->segments[segment].ms, false);
        re = im = noise = std::vector<float>(SC_ROW_ROOM);
        for (int x = 0; x < mode->width; x++)
            truth.push_back(static_cast<float>(known::level_at((x + 0.5) / mode->width)));
        levels = variance = unsteady = truth;
        scan = {&filter, mode->band, re.data(), im.data(), noise.data()};
        sc_scan_cut(&scan, history.get(), base.get(), 12,
                    sc_layout_place(&base->layout, segment).after);
        sc_scan_assess(&scan, &base->line[12]);
    }

    /// The mean square error, away from the ends, in means of so many pixels.
    double error(const float *expected = nullptr, size_t together = 1)
    {
        const sc_detected_row row = {levels.data(), variance.data(), unsteady.data()};
        sc_detect(&scan, expected, &row);
        double total = 0;
        for (size_t x = 16; x < 304; x += together) {
            double sum = 0;
            for (size_t i = x; i < x + together; i++)
                sum += levels[i] - truth[i];
            total += sum * sum / static_cast<double>(together) / 288;
        }
        return total;
    }
};

BOOST_AUTO_TEST_CASE(a_clean_scan_gives_its_levels)
{
    BOOST_TEST(received_scan(70).error() < 0.3);
}

BOOST_AUTO_TEST_CASE(the_stated_variance_is_the_real_one)
{
    received_scan row(20);
    const double error = row.error(), stated = row.variance[160] * row.filter.noise[0];
    BOOST_TEST(error / stated > 0.5);
    BOOST_TEST(error / stated < 2);
}

BOOST_AUTO_TEST_CASE(an_expected_row_holds_the_detector_on_a_weak_signal)
{
    received_scan row(-3);
    BOOST_TEST(row.error(row.truth.data(), 16) < row.error(nullptr, 16) / 2);
}

BOOST_AUTO_TEST_CASE(the_pixels_under_a_crash_are_marked_as_lost)
{
    received_scan row(25, [](known::samples &signal) {
        const auto middle = static_cast<size_t>((1000 + 12 * 446.446 + 5.434 + 73.2) * SC_MS);
        for (size_t i = middle - 8; i < middle + 8; i++)
            signal[i] += std::polar(5.0f, static_cast<float>(i * i % 7));
    });
    row.error();
    BOOST_TEST(row.variance[160] == SC_LOST);
    BOOST_TEST(row.variance[100] < SC_LOST / 1000);
}

BOOST_AUTO_TEST_CASE(the_guard_bands_show_clicks_and_do_not_take_an_echo_for_noise)
{
    const received_scan clicking(25, [](known::samples &signal) {
        for (size_t i = 0; i < signal.size(); i++)
            signal[i] +=
                std::polar(3 * std::exp(-static_cast<float>(i % 701) / 6),
                           static_cast<float>(2 * M_PI * (500 - SC_CENTRE_HZ) / known::rate_hz) *
                               static_cast<float>(i % 701));
    });
    const received_scan echoing(
        25, [](known::samples &signal) { signal = known::with_echo(signal, 900, 0.4f); });
    const sc_guard_bands clicks =
        sc_survey_guard_bands(clicking.history.get(), clicking.base.get());
    const sc_guard_bands echo = sc_survey_guard_bands(echoing.history.get(), echoing.base.get());
    BOOST_TEST((clicks.bursts[0] && !echo.bursts[0] && !echo.bursts[1]));
    BOOST_TEST(std::abs(echo.snr_db - 25) < 2);
    BOOST_TEST(echoing.scan.snr < 2500 * 50);
}

/// Of a picture whose top is black and whose bottom is grey, with `shift` added to every plane.
static sc_sstv_range range_of(float black, float shift)
{
    const sc_sstv_mode *mode = known::mode_named("robot72");
    sc_level_planes *planes = sc_level_planes_create(mode);
    sc_level_planes_reset(planes, mode);
    planes->bottom = mode->height;
    for (int c = 0; c < 3; c++) {
        const sc_level_part part = sc_level_part_of(planes, c);
        for (size_t i = 0; i < part.count; i++)
            part.levels[i] = shift + (c == 0 && i < part.count / 8 ? black : 128);
    }
    const sc_sstv_range range = sc_colour_range_of(planes, planes);
    sc_level_planes_destroy(planes);
    return range;
}

BOOST_AUTO_TEST_CASE(black_below_16_shows_the_full_range_unless_it_is_mistuning)
{
    BOOST_TEST(range_of(0, 0) == SC_SSTV_FULL_RANGE);
    BOOST_TEST(range_of(16, 0) == SC_SSTV_STUDIO_RANGE);
    BOOST_TEST(range_of(16, -7) == SC_SSTV_STUDIO_RANGE);
}

BOOST_AUTO_TEST_SUITE_END()
