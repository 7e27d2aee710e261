// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <vector>

extern "C" {
#include "tv/timing.h"
}

namespace
{

/// Lines are numbered from 1, as in the standards.
sc_tv_line line_of(const char *name, int number)
{
    return sc_tv_line_at(sc_tv_standard_find(name, nullptr), number - 1);
}

std::string pulses_of(const char *name, int first, int last)
{
    std::string letters;
    for (int number = first; number <= last; number++)
        for (const sc_tv_pulse pulse : line_of(name, number).pulses)
            letters += "-LEB"[pulse];
    return letters;
}

} // namespace

BOOST_AUTO_TEST_SUITE(timing)

BOOST_AUTO_TEST_CASE(field_syncs_are_those_of_bt_470)
{
    BOOST_TEST(pulses_of("pal", 622, 625 + 6) == "L-LEEEEEBBBBBEEEEEL-");
    BOOST_TEST(pulses_of("pal", 310, 319) == "L-EEEEEBBBBBEEEEE-L-");
    BOOST_TEST(pulses_of("ntsc", 525, 525 + 10) == "L-EEEEEEBBBBBBEEEEEEL-");
    BOOST_TEST(pulses_of("ntsc", 263, 273) == "LEEEEEEBBBBBBEEEEEE-L-");
}

BOOST_AUTO_TEST_CASE(progressive_fields_are_alike)
{
    BOOST_TEST(pulses_of("mono-624", 1, 312) == pulses_of("mono-624", 313, 624));
    BOOST_TEST(pulses_of("mono-524", 1, 262) == pulses_of("mono-524", 263, 524));
    BOOST_TEST(line_of("pal-624", 100).row == line_of("pal-624", 412).row);
}

BOOST_AUTO_TEST_CASE(every_row_is_sent_and_none_meets_a_field_pulse)
{
    for (size_t i = 0; i < sc_tv_standard_count; i++) {
        const sc_tv_standard &standard = sc_tv_standards[i];
        std::vector<int> times(standard.height);
        for (int count = 0; count < standard.lines; count++) {
            const sc_tv_line line = sc_tv_line_at(&standard, count);
            if (line.row < 0)
                continue;
            times.at(line.row)++;
            const double next_pulse_us = (line.pulses[1] ? 0.5e6 : 1e6) / standard.line_hz;
            BOOST_TEST(line.pulses[0] == SC_PULSE_LINE);
            BOOST_TEST(line.picture_end_us < next_pulse_us - 1.3);
        }
        BOOST_TEST(times == std::vector<int>(standard.height, sc_tv_interlaced(&standard) ? 1 : 2),
                   standard.name);
    }
}

BOOST_AUTO_TEST_CASE(a_625_line_picture_starts_and_ends_with_half_a_line)
{
    BOOST_TEST(line_of("pal", 23).row == 0);
    BOOST_TEST(line_of("pal", 23).picture_start_us > 32);
    BOOST_TEST(line_of("pal", 336).row == 1);
    BOOST_TEST(line_of("pal", 623).row == 575);
    BOOST_TEST(line_of("pal", 623).picture_end_us < 32);
}

BOOST_AUTO_TEST_CASE(pal_bursts_follow_the_bruch_sequence)
{
    const std::vector<std::pair<int, int>> blanked = {
        {1, 6}, {310, 318}, {622, 625 + 5}, {625 + 311, 625 + 319}, {625 + 623, 1250}};
    for (int number = 1; number <= 1250; number++) {
        bool wanted = true;
        for (const auto &[first, last] : blanked)
            wanted = wanted && (number < first || number > last);
        BOOST_TEST(line_of("pal", number).burst == wanted, "line " << number);
    }
}

BOOST_AUTO_TEST_CASE(the_clock_has_no_error_after_2_to_the_33_samples)
{
    // At 16 MS/s, 9 lines of NTSC are 9152 samples, and a line is 227.5 cycles.
    sc_tv_line_clock clock = sc_tv_line_clock_start(sc_tv_standard_find("ntsc", nullptr), 16e6);
    const double first_sync_at = clock.sync_at;
    uint64_t samples = 0;
    for (int line = 0; line < 9'000'009; line++) {
        samples += clock.samples;
        sc_tv_line_clock_advance(&clock);
    }
    BOOST_TEST(samples == 9152 * uint64_t{1'000'001});
    BOOST_TEST(std::abs(clock.sync_at - first_sync_at) < 1e-4);
    BOOST_TEST(std::abs(clock.subcarrier_turns - 0.5) < 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()
