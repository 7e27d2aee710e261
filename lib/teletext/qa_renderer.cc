// SPDX-License-Identifier: GPL-3.0-or-later
// The pixels that each control code must give, on the raster that has one for each half dot.
#include "picture/qa_support.h"

#include <set>

extern "C" {
#include "teletext/renderer.h"
}

using namespace std::string_literals;

namespace
{

const std::string block = "\x7F", white_mosaic = "\x17";

struct screen {
    std::shared_ptr<sc_teletext> owner =
        owning(sc_teletext_create({480, 500, 4.0 / 3}, nullptr), sc_teletext_destroy);
    sc_teletext *teletext = owner.get();
    image picture{480, 500, 0};

    void show(const std::vector<std::string> &rows, double time_s = 0)
    {
        const auto carousel = std::make_unique<sc_teletext_carousel>();
        carousel->count = 1;
        carousel->cycle_s = 8;
        memset(&carousel->pages[0], ' ', sizeof(sc_teletext_page));
        for (size_t row = 0; row < rows.size(); row++)
            std::copy(rows[row].begin(), rows[row].end(), carousel->pages[0].rows[row]);
        BOOST_REQUIRE(sc_teletext_set_pages(teletext, carousel.get(), nullptr));
        picture = image(sc_teletext_draw(teletext, time_s));
    }

    /// The 240 pixels of a cell, each as its colour's initial: '.' is black, and '-' transparent.
    std::string cell(int column, int row = 0)
    {
        std::string dots;
        for (int i = 0; i < 240; i++) {
            const sc_pixel pixel = picture.at(12 * column + i % 12, 20 * row + i / 12);
            BOOST_REQUIRE(pixel.r % 255 + pixel.g % 255 + pixel.b % 255 == 0);
            dots += pixel.a ? ".RGYBMCW"[(pixel.r & 1) | (pixel.g & 2) | (pixel.b & 4)] : '-';
        }
        return dots;
    }

    /// For each cell of a row, its one colour; or, if it has others, its last in lower case.
    std::string summary(size_t count, int row = 0)
    {
        std::string cells;
        for (size_t column = 0; column < count; column++) {
            const std::string dots = cell(column, row);
            const bool plain = dots == std::string(240, dots[0]);
            cells += plain ? dots[0] : tolower(dots[dots.find_first_not_of(dots[0])]);
        }
        return cells;
    }

    std::string cells_of(const std::string &codes, double time_s = 0)
    {
        show({codes}, time_s);
        return summary(codes.size());
    }
};

/// A cell from its 6 x 10 whole dots.
std::string doubled(const std::string &dots)
{
    std::string halves;
    for (int i = 0; i < 240; i++)
        halves += dots.at(i / 24 * 6 + i % 12 / 2);
    return halves;
}

const std::string separated_block =
    doubled(".WW.WW.WW.WW.......WW.WW.WW.WW.WW.WW.......WW.WW.WW.WW......");

} // namespace

BOOST_FIXTURE_TEST_SUITE(teletext_codes, screen)

BOOST_AUTO_TEST_CASE(a_letter_is_5_dots_wide_in_a_cell_of_6_by_10)
{
    show({"T"});
    BOOST_TEST(cell(0) == doubled(".......WWWWW...W.....W.....W.....W.....W.....W.............."));
}

BOOST_AUTO_TEST_CASE(diagonals_are_rounded_with_half_dots)
{
    show({"/"});
    // clang-format off
    BOOST_TEST(cell(0).substr(4 * 12, 6 * 12) == "..........WW"
                                                 ".........WWW"
                                                 "........WWW."
                                                 ".......WWW.."
                                                 "......WWW..."
                                                 ".....WWW....");
    // clang-format on
}

BOOST_AUTO_TEST_CASE(all_96_characters_differ)
{
    std::vector<std::string> rows(3);
    for (int code = 0x20; code < 0x80; code++)
        rows[code / 32 - 1] += static_cast<char>(code);
    show(rows);
    std::set<std::string> shapes;
    for (int i = 0; i < 96; i++)
        shapes.insert(cell(i % 32, i / 32));
    BOOST_TEST(shapes.size() == 96u);
}

BOOST_AUTO_TEST_CASE(each_bit_of_a_mosaic_is_one_block)
{
    show({white_mosaic + "\x21\x22\x24\x28\x30\x60"});
    const int first_lines[] = {0, 3, 7, 10};
    for (int bit = 0; bit < 6; bit++) {
        std::string dots(60, '.');
        for (int line = first_lines[bit / 2]; line < first_lines[bit / 2 + 1]; line++)
            dots.replace(6 * line + 3 * (bit % 2), 3, "WWW");
        BOOST_TEST(cell(1 + bit) == doubled(dots));
    }
}

BOOST_AUTO_TEST_CASE(alpha_and_mosaic_colours)
{
    BOOST_TEST(cells_of("\x01x\x02x\x03x\x04x\x05x\x06x\x07x") == ".r.g.y.b.m.c.w");
    BOOST_TEST(cells_of("\x11\x7F\x12\x7F\x13\x7F\x14\x7F\x15\x7F\x16\x7F\x17\x7F") ==
               ".R.G.Y.B.M.C.W");
}

BOOST_AUTO_TEST_CASE(every_colour_acts_after_its_cell)
{
    for (char colour = 1; colour <= 7; colour++) {
        const std::string held = colour == 1 ? "\x12\x1E\x7F" : "\x11\x1E\x7F";
        const std::string before = colour == 1 ? "..GG" : "..RR";
        const char after = ".RGYBMCW"[+colour];
        BOOST_TEST(cells_of(held + char(0x10 + colour) + '\x7F') == before + after);
        BOOST_TEST(cells_of(held + colour + '\x7F') == before + char(tolower(after)));
    }
}

BOOST_AUTO_TEST_CASE(capitals_stay_letters_among_mosaics_and_are_not_held)
{
    show({"T", white_mosaic + block + "T\x1E"});
    BOOST_TEST(cell(2, 1) == cell(0, 0));
    BOOST_TEST(summary(4, 1) == ".WwW");
}

BOOST_AUTO_TEST_CASE(flash_acts_after_and_steady_at)
{
    const std::string row = white_mosaic + "\x1E\x7F\x08\x7F\x09\x7F";
    BOOST_TEST(cells_of(row, 0.95) == "..WWWWW");
    BOOST_TEST(cells_of(row, 0.96) == "..WW.WW");
    BOOST_TEST(cells_of(row, 1.27) == "..WW.WW");
    BOOST_TEST(cells_of(row, 1.28) == "..WWWWW");
}

BOOST_AUTO_TEST_CASE(conceal_acts_at_and_lasts_until_after_a_colour)
{
    const std::string row = white_mosaic + "\x1E\x7F\x18\x7F\x11\x7F";
    BOOST_TEST(cells_of(row) == "..W...R");
    sc_teletext_set_reveal(teletext, true);
    BOOST_TEST(cells_of(row) == "..WWWWR");
}

BOOST_AUTO_TEST_CASE(backgrounds_act_at_their_cell)
{
    BOOST_TEST(cells_of("\x04\x1D\x03x \x1D \x1C x") == ".BByBYY..y");
}

BOOST_AUTO_TEST_CASE(separated_and_contiguous_leave_a_held_mosaic_as_it_was)
{
    show({white_mosaic + "\x1E\x7F\x1A\x7F\x19\x7F"});
    BOOST_TEST(summary(7) == "..WWwwW");
    BOOST_TEST(cell(4) == separated_block);
    BOOST_TEST(cell(5) == separated_block);
}

BOOST_AUTO_TEST_CASE(hold_acts_at_and_release_after)
{
    BOOST_TEST(cells_of(white_mosaic + "\x7F\x09\x1E\x09\x1F\x09") == ".W.WWW.");
}

BOOST_AUTO_TEST_CASE(a_change_of_set_or_height_forgets_the_held_mosaic)
{
    const std::string held = white_mosaic + "\x1E\x7F";
    BOOST_TEST(cells_of(held + "\x07\x17\x09") == "..WW..");
    BOOST_TEST(cells_of(held + "\x0C\x0D\x09\x7F\x0D\x0C") == "..WWW.WW.");
}

BOOST_AUTO_TEST_CASE(double_height_acts_after_and_takes_the_row_below)
{
    show({"T\x0DT\x0CT\x04\x1D", "hidden", "T"});
    const std::string letter = cell(0);
    std::string tall;
    for (int line = 0; line < 40; line++)
        tall += letter.substr(line / 2 * 12, 12);
    BOOST_TEST(cell(2, 0) + cell(2, 1) == tall);
    BOOST_TEST(cell(4) == letter);
    BOOST_TEST(summary(8, 1) == "..w...BB");
    BOOST_TEST(cell(0, 2) == letter);

    show({white_mosaic + "\x1E\x7F\x0D\x7F\x0C\x7F"});
    BOOST_TEST(summary(7, 0) == "..WWW.W");
    BOOST_TEST(summary(7, 1) == "....W..");
}

BOOST_AUTO_TEST_CASE(double_height_on_the_last_row_is_cut_off)
{
    std::vector<std::string> rows(25);
    rows[24] = white_mosaic + "\x0D\x7F";
    show(rows);
    BOOST_TEST(picture.count(0xFFFFFF) == 240);
}

BOOST_AUTO_TEST_CASE(a_box_starts_and_ends_between_its_pair_of_codes)
{
    const std::string row = white_mosaic + "\x7F\x0B\x0B\x7F\x0A\x0A\x7F\x0B\x7F";
    BOOST_TEST(cells_of(row) == ".W..W..W.W");
    BOOST_REQUIRE(sc_teletext_set_display(teletext, "boxes", nullptr));
    BOOST_TEST(cells_of(row) == "---.W.----");
    BOOST_REQUIRE(sc_teletext_set_display(teletext, "mix", nullptr));
    BOOST_TEST(cells_of(row) == "-W-.W.-W-W");
}

BOOST_AUTO_TEST_CASE(nul_so_si_dle_and_esc_are_spaces_that_change_nothing)
{
    for (const char code : "\x00\x0E\x0F\x10\x1B"s) {
        BOOST_TEST(cells_of("\x02\x7F"s + code + block) == ".g.g");
        BOOST_TEST(cells_of("\x12\x7F"s + code + block) == ".G.G");
    }
}

BOOST_AUTO_TEST_CASE(each_row_starts_afresh)
{
    show({"\x11\x1D\x1A\x1E\x08\x18\x7F", "\x7F\x17\x7F\x09"}, 1);
    BOOST_TEST(summary(4, 1) == "w.W.");
}

BOOST_AUTO_TEST_CASE(the_whole_page_is_in_view_on_any_raster)
{
    const std::vector<std::string> rows(25, "\x1D");
    const struct {
        sc_raster raster;
        int lit;
    } cases[] = {{{720, 576, 4.0 / 3}, 640 * 500},
                 {{720, 480, 4.0 / 3}, 640 * 450},
                 {{320, 256, 1.25}, 320 * 250},
                 {{1, 1, 1}, 1}};
    for (const auto &[raster, lit] : cases) {
        owner = owning(sc_teletext_create(raster, nullptr), sc_teletext_destroy);
        teletext = owner.get();
        show(rows);
        BOOST_TEST(picture.count(white) == lit);
    }
}

BOOST_AUTO_TEST_SUITE_END()
