// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/qa_support.h"

extern "C" {
#include "studio/caption.h"
}

namespace
{

constexpr uint32_t ground = 0x808080;

struct bounds {
    int left = 1 << 30, right = -1, top = 1 << 30, bottom = -1;
};

/// Around every pixel that is not the ground.
bounds marked(const image &picture)
{
    bounds box;
    for (int y = 0; y < picture.raster.height; y++)
        for (int x = 0; x < picture.raster.width; x++)
            if (picture(x, y) != ground)
                box = {std::min(box.left, x), std::max(box.right, x), std::min(box.top, y), y};
    return box;
}

struct captioned {
    std::shared_ptr<sc_caption> owner = owning(sc_caption_create("", nullptr), sc_caption_destroy);
    sc_caption *caption = owner.get();
    image grey{320, 256, 128};

    image show(const std::string &text, time_t now = 0)
    {
        BOOST_REQUIRE(sc_caption_set_text(caption, text.c_str(), nullptr));
        sc_run run = grey.whole();
        BOOST_REQUIRE(sc_caption_write(caption, &run, now, nullptr));
        BOOST_REQUIRE(sc_caption_read(caption, &run));
        return {run.raster, run.pixels};
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(captions, captioned)

BOOST_AUTO_TEST_CASE(no_text_leaves_the_picture_alone)
{
    BOOST_CHECK(show("") == grey);
    BOOST_CHECK(show(" \n ") == grey);
}

BOOST_AUTO_TEST_CASE(a_typed_backslash_and_n_breaks_the_line)
{
    BOOST_CHECK(show(R"(CQ\nDX)") == show("CQ\nDX"));
    const auto height = [this](const char *text) {
        const bounds box = marked(show(text));
        return box.bottom - box.top;
    };
    BOOST_TEST(height(R"(CQ\nDX)") > 3 * height("CQ") / 2);
    BOOST_TEST(height(R"(CQ\\nDX)") == height("CQ"));
    BOOST_CHECK(!(show(R"(A\B\)") == show("AB")));
}

BOOST_AUTO_TEST_CASE(it_goes_where_it_is_put)
{
    const auto at = [this](const char *position) {
        BOOST_REQUIRE(sc_caption_set_position(caption, position, nullptr));
        return show("N0CALL");
    };
    const bounds middle = marked(at("middle"));
    BOOST_TEST(marked(at("top")).top == 10);
    BOOST_TEST(marked(at("bottom")).bottom == 245);
    BOOST_TEST(middle.top + middle.bottom == 255);
    BOOST_TEST(middle.left + middle.right == 319);
    BOOST_TEST(at("repeat").count(white) == 4 * at("top").count(white));
}

BOOST_AUTO_TEST_CASE(an_outline_parts_the_letters_from_the_picture_and_hides_less_than_a_box)
{
    const image boxed = show("N0CALL");
    BOOST_REQUIRE(sc_caption_set_style(caption, "outline", nullptr));
    const image keyed = show("N0CALL");
    BOOST_TEST(keyed.count(white) == boxed.count(white));
    BOOST_TEST(keyed.count(ground) > boxed.count(ground) + 1000);
    BOOST_TEST(keyed.count(0) > 500);
}

BOOST_AUTO_TEST_CASE(size_and_colour)
{
    const int usual = show("N0CALL").count(white);
    BOOST_REQUIRE(sc_caption_set_colour(caption, "#FF8001", nullptr));
    BOOST_TEST(show("N0CALL").count(0xFF8001) == usual);
    BOOST_REQUIRE(sc_caption_set_colour(caption, "black", nullptr));
    BOOST_TEST(show("N0CALL").count(0) == usual);
    BOOST_REQUIRE(sc_caption_set_size(caption, 0.25, nullptr));
    const bounds box = marked(show("CQ"));
    BOOST_TEST(box.bottom - box.top == 80);
}

BOOST_AUTO_TEST_CASE(letters_keep_their_shape_on_pixels_that_are_not_square)
{
    const bounds square = marked(show("N0CALL"));
    grey = image(320, 128, 128);
    grey.raster.aspect = 1.25;
    BOOST_TEST(marked(show("N0CALL")).left == square.left);
}

BOOST_AUTO_TEST_CASE(long_text_wraps_and_then_shrinks_inside_the_margins)
{
    BOOST_CHECK(show("WWWWWW MMMMMM") == show("WWWWWW\nMMMMMM"));
    BOOST_CHECK(show("A\r\nB\r\n") == show("A\nB"));
    std::string words, ideographs;
    for (int i = 0; i < 200; i++) {
        words += "word ";
        ideographs += "字";
    }
    for (const std::string &text : {words, ideographs, std::string(40, 'W')}) {
        const bounds box = marked(show(text));
        BOOST_TEST((box.left >= 11 && box.right <= 308 && box.top >= 9 && box.bottom <= 246));
        BOOST_TEST(box.right - box.left > 250);
    }
    BOOST_TEST(marked(show(ideographs)).top < 60);
}

BOOST_AUTO_TEST_CASE(what_no_font_has_is_a_hollow_box)
{
    const image box = show("\U0010FFFD");
    BOOST_TEST(box.count(white) > 150);
    BOOST_TEST(box(160, 223) == 0u);
    BOOST_CHECK(show("\xFF") == box);
    BOOST_CHECK(!(show("Ж") == box));
    BOOST_CHECK(show("e\u0301") == show("é"));
}

BOOST_AUTO_TEST_CASE(arabic_is_joined_and_runs_from_the_right)
{
    // The same three letters in their joined forms, put in order by a left-to-right override.
    BOOST_CHECK(show("\u0628\u064A\u062A") == show("\u202D\uFE96\uFEF4\uFE91\u202C"));
}

BOOST_AUTO_TEST_CASE(the_time_is_utc)
{
    const time_t moment = 1700000000;
    const image time = show("73\n22:13:20\u00A0UTC"), date = show("2023-11-14\u00A022:13\u00A0UTC");
    BOOST_REQUIRE(sc_caption_set_utc(caption, "time", nullptr));
    BOOST_CHECK(show("73", moment) == time);
    BOOST_CHECK(!(show("73", moment + 1) == time));
    BOOST_REQUIRE(sc_caption_set_utc(caption, "date", nullptr));
    BOOST_CHECK(show("", moment) == date);
}

BOOST_AUTO_TEST_CASE(a_slow_picture_gets_the_same_caption_and_one_time)
{
    BOOST_REQUIRE(sc_caption_set_utc(caption, "time", nullptr));
    const image expected = show("CQ", 100);
    image gathered(320, 256, 0);
    for (int row = 0; row < 256; row++) {
        sc_run run = grey.rows(row, 1);
        BOOST_REQUIRE(sc_caption_write(caption, &run, 100 + row, nullptr));
        BOOST_REQUIRE(sc_caption_read(caption, &run));
        gathered.draw(run);
    }
    BOOST_CHECK(gathered == expected);
}

BOOST_AUTO_TEST_CASE(a_change_sends_again_what_has_come_of_a_still_but_not_of_a_video)
{
    const image expected = show("B");
    show("A");
    sc_run run;
    BOOST_REQUIRE(sc_caption_set_text(caption, "A", nullptr));
    BOOST_TEST(!sc_caption_read(caption, &run));
    BOOST_REQUIRE(sc_caption_set_text(caption, "B", nullptr));
    BOOST_REQUIRE(sc_caption_read(caption, &run));
    BOOST_CHECK(image(run.raster, run.pixels) == expected);

    for (const double frame_rate_hz : {0, 25}) {
        run = grey.rows(20, 10);
        run.frame_rate_hz = frame_rate_hz;
        BOOST_REQUIRE(sc_caption_write(caption, &run, 0, nullptr) &&
                      sc_caption_read(caption, &run));
        BOOST_REQUIRE(sc_caption_set_size(caption, 0.2 + frame_rate_hz / 100, nullptr));
        BOOST_TEST(sc_caption_read(caption, &run) == (frame_rate_hz == 0));
        BOOST_TEST(run.first_row + run.rows == 30);
    }
}

BOOST_AUTO_TEST_CASE(the_limit_counts_characters_not_bytes)
{
    std::string text;
    for (int i = 0; i < 1000; i++)
        text += "\U0001F4E1";
    BOOST_CHECK(!(show(text) == grey));
    sc_error error;
    BOOST_TEST(!sc_caption_set_text(caption, (text + "x").c_str(), &error));
    BOOST_TEST(mentions(error, "1001 characters"));
    BOOST_TEST(!sc_caption_set_colour(caption, "#12345g", &error));
    BOOST_TEST(mentions(error, "black, or write #rrggbb"));
}

BOOST_AUTO_TEST_CASE(extreme_rasters_are_taken)
{
    for (const sc_raster raster : {sc_raster{1, 1, 1}, {4096, 2, 0.001}, {2, 4096, 4096}}) {
        grey = image(raster.width, raster.height, 128);
        grey.raster = raster;
        BOOST_CHECK(!(show("N0CALL de N0CALL") == grey));
    }
}

BOOST_AUTO_TEST_SUITE_END()
