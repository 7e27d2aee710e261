// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <memory>
#include <random>
#include <string>
#include <vector>

extern "C" {
#include "io/pages/teletext_file.h"
}

using namespace std::string_literals;

namespace
{

using pages = std::unique_ptr<sc_teletext_carousel, void (*)(void *)>;

pages parse(const std::string &bytes, sc_error *error, const char *name = "page")
{
    return {sc_teletext_parse(name, reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size(),
                              error),
            free};
}

/// The rows with a bar after each, less the spaces at their ends and the blank rows at the foot;
/// or the error.
std::string rows_of(const std::string &bytes, int page = 0, const char *name = "page")
{
    sc_error error;
    const pages carousel = parse(bytes, &error, name);
    if (!carousel)
        return error.text;
    std::string text;
    for (const auto &row : carousel->pages[page].rows) {
        text.append(row, row + SC_TELETEXT_COLUMNS);
        text.erase(text.find_last_not_of(' ') + 1);
        text += '|';
    }
    return text.erase(text.find_last_not_of('|') + 1);
}

std::string with_line_ends(const std::string &text, const std::string &end)
{
    std::string changed;
    for (const char letter : text)
        changed += letter == '\n' ? end : std::string(1, letter);
    return changed;
}

std::string utf16(const std::string &ascii, bool big_endian)
{
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char letter : ascii)
        bytes += big_endian ? std::string{0, letter} : std::string{letter, 0};
    return bytes;
}

const std::string plain = "ONE\n\n\x1B"
                          "Atwo\n",
                  tti = "DE,a page\nPN,10000\nOL,0,ONE\nOL,2,\x1B"
                        "Atwo\nFL,100,100\n",
                  hex = ":030000004F4E451B\n:040080000174776F21\n:00000001FF\n";
const std::string expected = "ONE||\x01two";

} // namespace

BOOST_AUTO_TEST_SUITE(teletext_files)

BOOST_AUTO_TEST_CASE(every_way_of_saving_gives_the_same_page)
{
    for (const std::string &text : {plain, tti, hex})
        for (const std::string &saved :
             {text, with_line_ends(text, "\r\n"), with_line_ends(text, "\r"),
              with_line_ends(text, "\r\r\n"), with_line_ends(text, std::string(50, ' ') + "\n"),
              "\xEF\xBB\xBF" + text, utf16(text, false), utf16(with_line_ends(text, "\r\n"), true),
              text.substr(0, text.size() - 1), text + std::string(40, '\n'), text + "\x1A"})
            BOOST_TEST(rows_of(saved) == expected);
}

BOOST_AUTO_TEST_CASE(tti_has_three_ways_to_write_a_code)
{
    for (const char *row : {"\x1B\x41\x1BMx", "\x81\x8Dx", "\x01\x10x", "\xC2\x81\xC2\x8Dx"})
        BOOST_TEST(rows_of("OL,1,"s + row) == "|\x01\x0Dx");
}

BOOST_AUTO_TEST_CASE(tti_rows_come_in_any_order_and_extras_are_passed_over)
{
    BOOST_TEST(rows_of("OL,26,@@@\nOL,02,b,c\nOL,3,\nOL,0,XXXXXXXXhead\nOL,1,long\nOL,1,a") ==
               "        head|a|b,c");
}

BOOST_AUTO_TEST_CASE(a_tti_carousel_has_its_pages_and_its_time)
{
    const std::string text = "PN,10001\nCT,3,T\nOL,0,a\nOL,1,b\nPN,10002\nOL,0,c\n";
    BOOST_TEST(parse(text, nullptr)->count == 2);
    BOOST_TEST(parse(text, nullptr)->cycle_s == 3);
    BOOST_TEST(parse("CT,1,C\nOL,0,a", nullptr)->cycle_s == 8);
    BOOST_TEST(rows_of(text, 1) == "c");
}

BOOST_AUTO_TEST_CASE(plain_text_is_spelt_in_the_english_set)
{
    BOOST_TEST(rows_of("£1 #2 ½ “a” [b]") == "#1 _2 \\ \"a\" (b)");
    BOOST_TEST(rows_of("\xFF\xFE\xA3\0"s) == "#");
    BOOST_TEST(rows_of("a\tb") == "a       b");
    BOOST_TEST(rows_of("\x1BW#{\x1BG#") == "\x17#{\x07_"); // mosaics keep their codes
    BOOST_TEST(rows_of(":-) OL, PN,") == ":-) OL, PN,");
}

BOOST_AUTO_TEST_CASE(a_binary_image_has_rows_of_64_bytes_and_ignores_bit_7)
{
    std::string image(8192, '\xFF');
    image.replace(0, 3, "O\xCE\x45").replace(40, 4, "junk").replace(128, 4, "\x81two");
    BOOST_TEST(rows_of(image) == expected);
    BOOST_TEST(parse(image, nullptr)->count == 1);
    BOOST_TEST(rows_of(image.substr(0, 1536), 0, "PAGE.BIN") == expected);
    image.replace(4096, 2, "hi");
    BOOST_TEST(rows_of(image, 1) == "hi");
}

BOOST_AUTO_TEST_CASE(hex_may_have_base_and_start_records_and_small_letters)
{
    BOOST_TEST(rows_of(":020000040000FA\n:030000004f4e451b\n:020000020008F4\n:040000000174776FA1\n"
                       ":0400000500000000F7\n:00000001FF") == expected);
}

BOOST_AUTO_TEST_CASE(a_fault_names_its_line_and_its_cause)
{
    std::string too_many;
    for (int page = 0; page <= SC_TELETEXT_MAX_PAGES; page++)
        too_many += "PN,10000\n";
    const std::string record = ":030000004F4E451B\n";
    const std::pair<std::string, std::string> faults[] = {
        {record + "\n:040080000174776F22\n",
         "line 3 has a bad checksum: 22, where its bytes call for 21"},
        {record + ":040080000174776F\n", "line 2 has 16 hex digits, but its count calls for 18"},
        {record + "hello\n", "line 2 is not a HEX record"},
        {record + ":00000006FA\n", "line 2 is no kind of HEX record"},
        {record + ":0140000000BF\n", "line 2 reaches address 4000; the highest allowed is 3FFF"},
        {record, "it is cut short"},
        {":00000001FF", "the EPROM is blank"},
        {"a\n" + std::string(41, 'x'), "line 2 is longer than a teletext row"},
        {std::string(25, '\n') + "x", "line 26 is below a teletext page"},
        {"a\nM\xFCller", "line 2 is not UTF-8"},
        {"Müller", "line 1 has 'ü' (U+00FC)"},
        {"\xFE\xFF\xD8\x3D\xDC\xE1", "line 1 has '\U0001F4E1' (U+1F4E1)"},
        {"a\0b\0"s, "line 1 has the control character 00"},
        {"a\n\x1B[1;32mb", "line 2 has a terminal's colour codes"},
        {"OL,1,a\nOL,x,b", "line 2 needs a row's number"},
        {too_many, "line 101 starts a page too many"},
        {std::string(SC_TELETEXT_MAX_FILE_BYTES + 1, ' '), "it is too large"},
    };
    for (const auto &[bytes, words] : faults)
        BOOST_TEST(rows_of(bytes).substr(0, 6 + words.size()) == "page: " + words);
    BOOST_TEST(rows_of(std::string(1000, ' '), 0, "a.bin").find("it has 1000 bytes") == 7u);
    BOOST_TEST(rows_of("hello", 0, "a.tti").find("not a .tti page") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(pages_come_back_from_an_eprom_and_any_wrong_byte_fails_to_verify)
{
    std::mt19937 random(1);
    const auto written = std::make_unique<sc_teletext_carousel>();
    const auto read = std::make_unique<sc_teletext_carousel>();
    sc_eprom eprom;
    for (written->count = 1; written->count <= 8; written->count++) {
        for (auto &row : written->pages[written->count - 1].rows)
            std::generate(row, row + SC_TELETEXT_COLUMNS, [&] { return random() % 128; });
        BOOST_REQUIRE(sc_eprom_program(written.get(), "27128", &eprom, nullptr));
        BOOST_REQUIRE(sc_eprom_pages(&eprom, read.get(), nullptr));
        BOOST_TEST(read->count == written->count);
        BOOST_TEST(memcmp(read->pages, written->pages, read->count * sizeof(sc_teletext_page)) ==
                   0);
        BOOST_TEST(sc_eprom_verify(&eprom, written.get(), nullptr));
        eprom.bytes[random() % 8 * 2048 + random() % 25 * 64 + random() % 40] ^= 1 << random() % 8;
        BOOST_TEST(!sc_eprom_verify(&eprom, written.get(), nullptr));
    }
}

BOOST_AUTO_TEST_SUITE_END()
