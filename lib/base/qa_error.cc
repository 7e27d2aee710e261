// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cmath>
#include <string>

extern "C" {
#include "base/choice.h"
}

BOOST_AUTO_TEST_CASE(an_error_is_one_line_and_may_quote_itself)
{
    sc_error error{};
    sc_fail(&error, "no file '%s'", "a\nb\033[2J");
    sc_fail(&error, "cannot start: %s", error.text);
    BOOST_TEST(std::string(error.text) == "cannot start: no file 'a?b?[2J'");
}

BOOST_AUTO_TEST_CASE(a_range_gives_the_value_and_refuses_nan)
{
    sc_error error{};
    BOOST_TEST(sc_check_range("the rate", 8000, 8000, 192000, "Hz", &error));
    BOOST_TEST(!sc_check_range("the rate", NAN, 8000, 192000, "Hz", &error));
    BOOST_TEST(!sc_check_range("the rate", 4000, 8000, 192000, "Hz", &error));
    BOOST_TEST(std::string(error.text) == "the rate is 4000 Hz; it must be from 8000 to 192000 Hz");
}

BOOST_AUTO_TEST_CASE(a_choice_ignores_case_and_separators_and_lists_the_others)
{
    static const char *const names[] = {"pal", "ntsc", "pal-m"};
    sc_error error{};
    BOOST_TEST(SC_CHOOSE("standard", "NTSC", names, &error) == 1);
    for (const char *typed : {"PAL M", "palm", " pal_m "})
        BOOST_TEST(SC_CHOOSE("standard", typed, names, &error) == 2);
    for (const char *typed : {"", "-", "pa", "pal-mm"})
        BOOST_TEST(SC_CHOOSE("standard", typed, names, &error) == -1);
    BOOST_TEST(SC_CHOOSE("standard", "mac", names, &error) == -1);
    BOOST_TEST(std::string(error.text) == "unknown standard 'mac'; choose from pal, ntsc, pal-m");
}
