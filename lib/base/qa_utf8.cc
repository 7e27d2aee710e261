// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

extern "C" {
#include "base/utf8.h"
}

BOOST_AUTO_TEST_SUITE(utf8)

BOOST_AUTO_TEST_CASE(characters_of_each_length_are_read_and_written)
{
    const std::string text = "a£€\U0001F4E1";
    const char *at = text.data();
    std::string written;
    for (const uint32_t character : {0x61, 0xA3, 0x20AC, 0x1F4E1}) {
        BOOST_TEST(sc_utf8_next(&at, text.data() + text.size()) == character);
        char bytes[4];
        written.append(bytes, sc_utf8_put(character, bytes));
    }
    BOOST_TEST(written == text);
    BOOST_TEST(sc_utf8_length(text.c_str()) == 4u);
}

BOOST_AUTO_TEST_CASE(a_malformed_sequence_costs_one_byte)
{
    for (const std::string text :
         {"\x80", "\xC3(", "\xE2\x82", "\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"}) {
        const char *at = text.data();
        BOOST_TEST(sc_utf8_next(&at, text.data() + text.size()) == SC_NOT_UTF8);
        BOOST_TEST(at - text.data() == 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
