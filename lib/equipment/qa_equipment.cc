// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <memory>
#include <set>
#include <vector>

extern "C" {
#include "equipment/fast_scan.h"
#include "equipment/phosphor.h"
}

namespace
{

std::unique_ptr<sc_scan_memory> memory_of(int pixels, int lines, int bits)
{
    auto memory = std::make_unique<sc_scan_memory>();
    memory->size = {pixels, lines, bits};
    return memory;
}

std::vector<sc_pixel> ramp()
{
    std::vector<sc_pixel> row(256);
    for (size_t x = 0; x < row.size(); x++) {
        const auto grey = static_cast<uint8_t>(x);
        row[x] = {grey, grey, grey, 255};
    }
    return row;
}

} // namespace

BOOST_AUTO_TEST_SUITE(equipment)

BOOST_AUTO_TEST_CASE(the_memory_holds_as_many_levels_as_its_bits_allow_and_gives_them_back)
{
    for (int bits = 1; bits <= 8; bits++) {
        const auto memory = memory_of(256, 8, bits);
        std::vector<sc_pixel> row = ramp();
        sc_scan_memory_write(memory.get(), 0, row.data(), 256, 1, {0, 1});
        sc_scan_memory_read(memory.get(), 0, false, 1, row.data());
        sc_scan_memory_write(memory.get(), 1, row.data(), 256, 1, {0, 1});
        const std::vector<int> first(memory->codes[0], memory->codes[0] + 256);
        BOOST_TEST(std::set<int>(first.begin(), first.end()).size() == 1u << bits);
        BOOST_TEST(first == std::vector<int>(memory->codes[1], memory->codes[1] + 256));
    }
}

BOOST_AUTO_TEST_CASE(a_snatch_ends_with_eight_lines_of_codes_0_5_10_and_15)
{
    const auto memory = memory_of(128, 128, 4);
    sc_fast_scan *scan = sc_fast_scan_create(memory->size, nullptr);
    sc_fast_scan_snatch(scan, nullptr, {0.2, 1}, memory.get());
    sc_fast_scan_destroy(scan);
    for (int x = 0; x < 128; x++) {
        BOOST_TEST(memory->codes[119][x] == 3);
        BOOST_TEST(memory->codes[120][x] == x / 32 * 5);
        BOOST_TEST(memory->codes[127][x] == x / 32 * 5);
    }
}

BOOST_AUTO_TEST_CASE(the_tube_takes_a_new_raster_and_goes_quite_dark)
{
    const sc_phosphor_options options = {1, 25, true};
    sc_phosphor *tube = sc_phosphor_create(&options, nullptr);
    std::vector<sc_pixel> row = ramp();
    const sc_picture picture = {{256, 1, 4}, row.data()};
    sc_run frame = sc_run_of_picture(&picture, 0, 0);
    sc_phosphor_write(tube, &frame);
    BOOST_REQUIRE(sc_phosphor_read(tube, &frame));
    BOOST_TEST(sc_raster_equal(frame.raster, picture.raster));
    BOOST_TEST(frame.pixels[255].b == 255);
    for (int i = 0; i < 175; i++)
        sc_phosphor_read(tube, &frame);
    BOOST_TEST(frame.pixels[255].r == 0);
    sc_phosphor_destroy(tube);
}

BOOST_AUTO_TEST_SUITE_END()
