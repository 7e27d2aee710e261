// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <array>
#include <bitset>
#include <random>
#include <string>
#include <vector>

extern "C" {
#include "sstv/header.h"
#include "sstv/transmit/synthesizer.h"
}

BOOST_AUTO_TEST_SUITE(modes)

BOOST_AUTO_TEST_CASE(every_mode_is_found_by_its_name_and_its_code)
{
    for (const sc_sstv_mode &mode : sc_sstv_modes) {
        BOOST_TEST(sc_sstv_mode_named(mode.name, nullptr) == &mode);
        if (mode.code)
            BOOST_TEST(sc_sstv_mode_with_code(mode.header, mode.code) == &mode);
    }
    BOOST_TEST(sc_sstv_mode_named("PD120", nullptr)->name == "pd120");
    BOOST_TEST(sc_sstv_mode_with_code(SC_SSTV_VIS, 0x06)->name == "robot-bw12");
    BOOST_TEST(sc_sstv_mode_with_code(SC_SSTV_VIS, 0x44)->name == "avt90");
    BOOST_TEST(!sc_sstv_mode_with_code(SC_SSTV_VIS, 0));
    BOOST_TEST(!sc_sstv_mode_with_code(SC_SSTV_NARROW, 0x28));
}

BOOST_AUTO_TEST_CASE(a_rare_mode_is_received_and_not_sent)
{
    for (const sc_sstv_mode &mode : sc_sstv_rare_modes) {
        sc_error error{};
        BOOST_TEST(sc_sstv_received_mode_named(mode.name, nullptr) == &mode);
        BOOST_TEST(sc_sstv_mode_with_code(mode.header, mode.code) == &mode);
        BOOST_TEST(!sc_sstv_mode_named(mode.name, &error));
        BOOST_TEST(std::string(error.text).find("not sent") != std::string::npos);
    }
    BOOST_TEST(sc_sstv_mode_with_code(SC_SSTV_VIS, 0x0F)->name == "robot-bw36");
}

BOOST_AUTO_TEST_CASE(codes_have_even_parity_but_for_robot_bw12)
{
    for (const sc_sstv_mode &mode : sc_sstv_modes)
        if (mode.header == SC_SSTV_VIS)
            BOOST_TEST(std::bitset<8>(mode.code).count() % 2 == (mode.other_codes[0] ? 1u : 0u));
}

BOOST_AUTO_TEST_CASE(a_cycle_carries_each_channel_of_each_row_once)
{
    for (const sc_sstv_mode &mode : sc_sstv_modes) {
        BOOST_TEST_CONTEXT(mode.name)
        {
            const int channels = sc_sstv_mode_colour(&mode) == SC_SSTV_GREY ? 1 : 3;
            std::vector<int> sent(channels * mode.rows_per_cycle);
            for (int i = 0; i < mode.segment_count; i++) {
                const sc_sstv_segment &segment = mode.segments[i];
                BOOST_TEST(segment.ms <= SC_SYNTHESIZER_LONGEST_SPAN_MS);
                for (int row = segment.first_row; row < segment.first_row + segment.rows; row++)
                    sent.at(channels * row + sc_sstv_plane_channel(segment.plane))++;
            }
            BOOST_TEST(sent == std::vector<int>(sent.size(), 1));
        }
    }
}

BOOST_AUTO_TEST_CASE(published_lengths, *boost::unit_test::tolerance(1e-9))
{
    const auto mode = [](const char *name) { return sc_sstv_mode_named(name, nullptr); };
    BOOST_TEST(sc_sstv_cycle_ms(mode("martin1")) == 446.446);
    BOOST_TEST(sc_sstv_cycle_ms(mode("scottie1")) == 428.22);
    BOOST_TEST(sc_sstv_cycle_ms(mode("pd120")) == 508.48);
    BOOST_TEST(sc_sstv_frame_ms(mode("robot36")) == 36000.0);
    BOOST_TEST(sc_sstv_frame_ms(mode("classic-60")) == 8000.0);
    BOOST_TEST(sc_sstv_frame_ms(mode("macdonald-am")) == 6000.0);
    BOOST_TEST(sc_sstv_header_ms(mode("martin1")) == 910.0);
    BOOST_TEST(sc_sstv_header_ms(mode("avt90")) == 3 * 910 + 5312.5);
}

BOOST_AUTO_TEST_CASE(an_interlaced_frame_carries_every_row_once)
{
    for (const sc_sstv_mode &mode : sc_sstv_variants) {
        std::vector<int> rows(sc_sstv_cycle_count(&mode));
        for (size_t cycle = 0; cycle < rows.size(); cycle++)
            rows[cycle] = sc_sstv_cycle_row(&mode, static_cast<int>(cycle));
        std::sort(rows.begin(), rows.end());
        BOOST_REQUIRE(rows.size() == 241);
        for (int i = 0; i < 241; i++)
            BOOST_TEST(rows[i] == i - 1);
    }
}

BOOST_AUTO_TEST_CASE(the_longest_opening_and_the_longest_id_fit_their_list)
{
    const sc_sstv_mode *avt = sc_sstv_mode_named("avt90", nullptr);
    sc_sstv_tones opening{}, id{};
    sc_sstv_add_keying_tones(&opening);
    sc_sstv_add_header(&opening, avt);
    BOOST_TEST(opening.count == 8 + 3 * 13 + 32 * 17);
    opening.count = 8;
    sc_sstv_add_header(&opening, sc_sstv_mode_named("fax480", nullptr));
    BOOST_TEST(opening.count == 8 + 2 * 1220 + 2 * 20);
    sc_sstv_add_station_id(&id, avt, std::string(SC_STATION_ID_MAX_LENGTH, 'A').c_str());
    BOOST_TEST(id.count == 3 + 6 * (SC_STATION_ID_MAX_LENGTH + 3));
}

BOOST_AUTO_TEST_CASE(a_narrow_mode_keeps_its_station_id_in_its_band)
{
    sc_sstv_tones id{};
    sc_sstv_add_station_id(&id, sc_sstv_mode_named("mp73-n", nullptr), "N0CALL");
    BOOST_TEST(id.tone[0].hz == 1900);
}

BOOST_AUTO_TEST_CASE(pixels_come_back_from_their_planes_in_either_range)
{
    std::mt19937 random(1);
    std::vector<uint32_t> sent(1000), got(sent.size());
    std::generate(sent.begin(), sent.end(), [&] { return random() | 0xFF000000u; });
    for (const sc_sstv_range range : {SC_SSTV_STUDIO_RANGE, SC_SSTV_FULL_RANGE}) {
        std::array<std::array<float, 1000>, 3> levels{};
        for (const sc_sstv_plane plane : {SC_SSTV_Y, SC_SSTV_U, SC_SSTV_V})
            sc_sstv_pixels_to_plane(plane, range, reinterpret_cast<sc_pixel *>(sent.data()),
                                    sent.size(), levels[sc_sstv_plane_channel(plane)].data());
        const float *const channels[] = {levels[0].data(), levels[1].data(), levels[2].data()};
        sc_sstv_planes_to_pixels(SC_SSTV_YUV, range, channels, got.size(),
                                 reinterpret_cast<sc_pixel *>(got.data()));
        BOOST_TEST(got == sent);
    }
}

BOOST_AUTO_TEST_SUITE_END()
