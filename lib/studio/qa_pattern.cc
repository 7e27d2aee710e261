// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/qa_support.h"

extern "C" {
#include "picture/blend.h"
#include "studio/pattern.h"
}

namespace
{

constexpr sc_raster television{720, 576, 4.0 / 3}, slow_scan{320, 256, 1.25};

auto pattern_of(const char *name, sc_raster raster = television)
{
    return owning(sc_pattern_create(name, raster, nullptr), sc_pattern_destroy);
}

image drawn(const char *name, sc_raster raster = television, double time_s = 0)
{
    return image(sc_pattern_draw(pattern_of(name, raster).get(), time_s));
}

/// Where each white stretch of a row starts.
std::vector<int> white_starts(const image &picture, int row)
{
    std::vector<int> starts;
    for (int x = 0; x < picture.raster.width; x++)
        if (picture(x, row) == white && (x == 0 || picture(x - 1, row) != white))
            starts.push_back(x);
    return starts;
}

} // namespace

BOOST_AUTO_TEST_SUITE(patterns)

BOOST_AUTO_TEST_CASE(bars_and_greys_are_eight_equal_steps)
{
    const uint32_t full[] = {white, 0xFFFF00, 0x00FFFF, 0x00FF00, 0xFF00FF, 0xFF0000, 0x0000FF, 0};
    const uint32_t greys[] = {255, 219, 182, 146, 109, 73, 36, 0};
    const image bars = drawn("bars"), bars_100 = drawn("bars-100"), scale = drawn("grey-scale");
    for (int bar = 0; bar < 8; bar++) {
        for (const int x : {90 * bar, 90 * bar + 89}) {
            BOOST_TEST(bars_100(x, 0) == full[bar]);
            BOOST_TEST(bars(x, 575) == (full[bar] & 0xBFBFBF));
            BOOST_TEST(scale(x, 300) == 0x010101 * greys[bar]);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_grille_is_both_sets_of_lines_and_the_dots_are_their_crossings)
{
    for (const sc_raster raster : {television, slow_scan}) {
        const image across = drawn("horizontal-lines", raster),
                    down = drawn("vertical-lines", raster);
        image both = across, crossings = across;
        for (size_t i = 0; i < both.pixels.size(); i++)
            (across.pixels[i].r ? crossings : both).pixels[i] = down.pixels[i];
        BOOST_CHECK(drawn("grille", raster) == both);
        BOOST_CHECK(drawn("dots", raster) == crossings);
        BOOST_TEST(white_starts(down, 5).size() == 17u);
        BOOST_TEST(down.count(white) == 17 * (raster.width == 720 ? 2 : 1) * raster.height);
    }
}

BOOST_AUTO_TEST_CASE(a_horizontal_line_is_in_both_fields)
{
    const image lines = drawn("horizontal-lines");
    int in_field[2] = {};
    for (int y = 1; y < 575; y++)
        in_field[y % 2] += lines(0, y) == white;
    BOOST_TEST(in_field[0] == 12);
    BOOST_TEST(in_field[1] == 12);
}

BOOST_AUTO_TEST_CASE(squares_are_square_on_the_screen_whatever_the_pixels)
{
    for (const sc_raster raster : {television, sc_raster{720, 480, 16.0 / 9}, {320, 128, 1.25}}) {
        const image board = drawn("chequerboard", raster);
        const int x = raster.width / 2, y = raster.height / 2;
        int width = 0, height = 0;
        while (board(x + width, y) == board(x, y))
            width++;
        while (board(x, y + height) == board(x, y))
            height++;
        BOOST_CHECK_CLOSE(width * raster.aspect / raster.width, 1.0 * height / raster.height, 4);
    }
}

BOOST_AUTO_TEST_CASE(only_the_moving_pattern_moves_and_its_bar_keeps_a_steady_speed)
{
    BOOST_TEST(sc_pattern_moves(pattern_of("moving").get()));
    BOOST_TEST(!sc_pattern_moves(pattern_of("bars").get()));
    const auto bar_at = [](double time_s) {
        return white_starts(drawn("moving", television, time_s), 10).at(0);
    };
    BOOST_TEST(std::abs(bar_at(1) - bar_at(0) - 156) <= 1);
    BOOST_TEST(std::abs(bar_at(3) - bar_at(2) - 156) <= 1);
    BOOST_TEST(bar_at(8e6 + 1) == bar_at(1));
}

BOOST_AUTO_TEST_CASE(the_black_rectangle_has_one_needle)
{
    const image card = drawn("test-card");
    std::string profile;
    for (int x = 240; x < 480; x++)
        profile += card(x, 88) == white ? '#' : card(x, 88) == 0 ? '.' : '?';
    BOOST_TEST(profile == std::string(16, '#') + std::string(20, '.') + "##" +
                              std::string(186, '.') + std::string(16, '#'));
}

BOOST_AUTO_TEST_CASE(a_narrow_card_lowers_its_bursts_so_that_they_do_not_alias)
{
    const image card = drawn("test-card", slow_scan);
    int cycles = 0; // in the last burst, 6 us at 2 MHz
    for (int x = 234; x < 270; x++)
        cycles += card(x, 145) >= 0x808080 && card(x + 1, 145) < 0x808080;
    BOOST_TEST(cycles == 12);
}

BOOST_AUTO_TEST_CASE(each_line_of_text_stays_in_its_own_place)
{
    const auto pattern = pattern_of("test-card");
    BOOST_REQUIRE(sc_pattern_set_lettering(pattern.get(), " ", "", "", nullptr));
    const image plain(sc_pattern_draw(pattern.get(), 0));
    const std::string wide(60, 'W');
    const int rows[][2] = {{222, 310}, {399, 443}, {443, 487}};
    for (int line = 0; line < 3; line++) {
        const char *lines[] = {"", "", ""};
        lines[line] = wide.c_str();
        BOOST_REQUIRE(
            sc_pattern_set_lettering(pattern.get(), lines[0], lines[1], lines[2], nullptr));
        const image card(sc_pattern_draw(pattern.get(), 0));
        int inside = 0, outside = 0;
        for (int y = 0; y < 576; y++)
            for (int x = 0; x < 720; x++) {
                const bool placed =
                    y >= rows[line][0] && y < rows[line][1] && plain(x, y) == plain(360, y);
                (placed ? inside : outside) += card(x, y) != plain(x, y);
            }
        BOOST_TEST(inside > 500);
        BOOST_TEST(outside == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_logo_keeps_its_shape_and_its_transparency)
{
    const auto pattern = pattern_of("test-card", {768, 576, 4.0 / 3});
    sc_picture *logo = sc_picture_create({200, 100, 2}, nullptr);
    sc_picture_fill(logo, 0, 0, 100, 100, {0x12, 0x34, 0x56, 255});
    sc_picture_fill(logo, 100, 0, 100, 100, {});
    BOOST_REQUIRE(sc_pattern_set_logo(pattern.get(), logo, nullptr));
    const image card(sc_pattern_draw(pattern.get(), 0));
    BOOST_CHECK_CLOSE(1.0 * card.count(0x123456), 53.0 * 53, 8);
    BOOST_TEST(card(410, 520) == white);
    BOOST_REQUIRE(sc_pattern_set_logo(pattern.get(), nullptr, nullptr));
    BOOST_CHECK(image(sc_pattern_draw(pattern.get(), 0)) == drawn("test-card", card.raster));
}

BOOST_AUTO_TEST_CASE(a_photograph_replaces_what_stands_still_until_a_pattern_is_selected)
{
    const auto pattern = pattern_of("moving", {100, 100, 1});
    sc_picture *photograph = sc_picture_create({400, 200, 2}, nullptr);
    sc_picture_fill(photograph, 80, 0, 240, 200, {0x12, 0x34, 0x56, 128}); // the rest is cropped
    BOOST_REQUIRE(sc_pattern_set_photograph(pattern.get(), photograph, nullptr));
    const image early(sc_pattern_draw(pattern.get(), 0)), late(sc_pattern_draw(pattern.get(), 1));
    BOOST_TEST(early.count(0x123456) > 9000);
    BOOST_TEST(early.count(0) == 0);
    BOOST_TEST(early.pixels[99].a == 255);
    BOOST_CHECK(!(early == late));
    BOOST_REQUIRE(sc_pattern_select(pattern.get(), "bars", nullptr));
    BOOST_CHECK(image(sc_pattern_draw(pattern.get(), 0)) == drawn("bars", early.raster));
}

BOOST_AUTO_TEST_CASE(a_bad_setting_is_explained_and_changes_nothing)
{
    const auto pattern = pattern_of("test-card", slow_scan);
    sc_error error;
    BOOST_TEST(!sc_pattern_select(pattern.get(), "stripes", &error));
    BOOST_TEST(mentions(error, "chequerboard"));
    BOOST_TEST(
        !sc_pattern_set_lettering(pattern.get(), "A", std::string(1001, 'x').c_str(), "", &error));
    BOOST_TEST(mentions(error, "line 1 has 1001 characters; the most is 1000"));
    BOOST_CHECK(image(sc_pattern_draw(pattern.get(), 0)) == drawn("test-card", slow_scan));
}

BOOST_AUTO_TEST_CASE(extreme_rasters_are_drawn_opaque)
{
    for (const sc_raster raster :
         {sc_raster{1, 1, 1}, {4096, 1, 4096}, {1, 4096, 1}, {3, 2, 0.001}})
        for (const char *name : {"test-card", "moving", "dots", "chequerboard", "ball-and-fan"}) {
            const image picture = drawn(name, raster, 1.7);
            BOOST_TEST(std::all_of(picture.pixels.begin(), picture.pixels.end(),
                                   [](sc_pixel pixel) { return pixel.a == 255; }));
        }
}

BOOST_AUTO_TEST_SUITE_END()
