// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/qa_support.h"

#include <random>

extern "C" {
#include "studio/effects.h"
}

namespace
{

struct tricks {
    std::shared_ptr<sc_effects> owner = owning(sc_effects_create(nullptr), sc_effects_destroy);
    sc_effects *effects = owner.get();
    image ramps{64, 48, 0}; ///< red tells a pixel's column, and green its row

    tricks()
    {
        for (int y = 0; y < 48; y++)
            for (int x = 0; x < 64; x++)
                ramps.at(x, y) = {uint8_t(4 * x), uint8_t(4 * y), uint8_t(x * y), 255};
    }

    image through(const image &picture, int rows_a_run = 48)
    {
        image shown(64, 48, 1);
        for (int row = 0; row < 48; row += rows_a_run) {
            sc_run run = picture.rows(row, rows_a_run);
            BOOST_REQUIRE(sc_effects_write(effects, &run, nullptr));
            while (sc_effects_read(effects, &run)) {
                BOOST_REQUIRE(sc_run_check(&run, nullptr));
                shown.draw(run);
            }
        }
        return shown;
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(picture_effects, tricks)

BOOST_AUTO_TEST_CASE(at_rest_it_changes_nothing)
{
    BOOST_CHECK(through(ramps) == ramps);
}

BOOST_AUTO_TEST_CASE(mirrors_are_exact)
{
    for (const std::string mirror : {"horizontal", "vertical", "both"}) {
        BOOST_REQUIRE(sc_effects_set_mirror(effects, mirror.c_str(), nullptr));
        image expected = ramps;
        for (int y = 0; y < 48; y++)
            for (int x = 0; x < 64; x++)
                expected.at(mirror == "vertical" ? x : 63 - x,
                            mirror == "horizontal" ? y : 47 - y) = ramps.at(x, y);
        BOOST_CHECK(through(ramps) == expected);
    }
}

BOOST_AUTO_TEST_CASE(zoom_is_about_the_middle_with_black_outside)
{
    BOOST_REQUIRE(sc_effects_set_zoom(effects, 2, nullptr));
    image near = through(ramps);
    BOOST_TEST(near.at(0, 0).r == 63);
    BOOST_TEST(near.at(63, 47).r == 189);
    BOOST_TEST(near.at(63, 47).g == 141);
    BOOST_REQUIRE(sc_effects_set_zoom(effects, 0.5, nullptr));
    BOOST_TEST(through(image(64, 48, 255)).count(0xFFFFFF) == 32 * 24);
}

BOOST_AUTO_TEST_CASE(warp_swells_or_pinches_the_middle_and_never_folds)
{
    for (const double warp : {-1, 1}) {
        BOOST_REQUIRE(sc_effects_set_warp(effects, warp, nullptr));
        image bent = through(ramps);
        BOOST_CHECK_SMALL(bent.at(33, 24).r - bent.at(30, 24).r - 12 * (1 - 0.8 * warp), 1.0);
        BOOST_TEST(bent(0, 0) == ramps(0, 0));
        for (int x = 1; x < 64; x++)
            BOOST_TEST(bent.at(x, 24).r >= bent.at(x - 1, 24).r);
    }
}

BOOST_AUTO_TEST_CASE(a_mosaic_tile_is_the_mean_of_its_pixels)
{
    BOOST_REQUIRE(sc_effects_set_mosaic(effects, 10, nullptr));
    image tiled = through(ramps);
    BOOST_TEST(tiled.count(tiled(10, 20)) == 100);
    BOOST_TEST(tiled.at(19, 29).r == 58);
    BOOST_TEST(tiled.count(tiled(63, 47)) == 4 * 8);
    BOOST_TEST(tiled.at(63, 47).g == 174);
}

BOOST_AUTO_TEST_CASE(levels_reach_from_black_to_white_and_a_negative_turns_them_over)
{
    BOOST_REQUIRE(sc_effects_set_levels(effects, 4, nullptr));
    image coarse = through(ramps);
    sc_effects_set_negative(effects, true);
    image negative = through(ramps);
    for (int x = 0; x < 64; x++) {
        BOOST_TEST(coarse.at(x, 0).r == x / 16 * 85);
        BOOST_TEST(negative(x, 9) == (coarse(x, 9) ^ 0xFFFFFF));
    }
    ramps.at(0, 0) = {};
    BOOST_TEST(through(ramps)(0, 0) == 0u); // what is transparent stays so
}

BOOST_AUTO_TEST_CASE(a_frozen_picture_still_takes_effects_and_release_shows_the_latest)
{
    through(ramps);
    BOOST_REQUIRE(sc_effects_set_freeze(effects, true, nullptr));
    BOOST_CHECK(through(image(64, 48, 10), 4) == ramps);
    sc_effects_set_negative(effects, true);
    BOOST_TEST(through(image(64, 48, 20))(5, 5) == (ramps(5, 5) ^ 0xFFFFFF));
    BOOST_REQUIRE(sc_effects_set_freeze(effects, false, nullptr));
    sc_run run;
    BOOST_REQUIRE(sc_effects_read(effects, &run));
    BOOST_CHECK(image(run.raster, run.pixels) == image(64, 48, 235));
}

BOOST_AUTO_TEST_CASE(frozen_from_the_start_it_keeps_the_first_whole_picture)
{
    BOOST_REQUIRE(sc_effects_set_freeze(effects, true, nullptr));
    BOOST_CHECK(through(ramps, 1) == ramps);
    BOOST_CHECK(through(image(64, 48, 10)) == ramps);
}

BOOST_AUTO_TEST_CASE(row_by_row_gives_the_same_picture_before_the_last_row_is_in)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 30; trial++) {
        BOOST_REQUIRE(sc_effects_set_mirror(effects, random() % 2 ? "both" : "none", nullptr));
        BOOST_REQUIRE(sc_effects_set_zoom(effects, 1 + random() % 20 / 7.0, nullptr));
        BOOST_REQUIRE(sc_effects_set_warp(effects, random() % 21 / 10.0 - 1, nullptr));
        BOOST_REQUIRE(sc_effects_set_mosaic(effects, 1 + random() % 9, nullptr));
        const image expected = through(ramps);
        image shown(64, 48, 1);
        for (int row = 0; row < 48; row++) {
            sc_run run = ramps.rows(row, 1);
            run.finished = false;
            BOOST_REQUIRE(sc_effects_write(effects, &run, nullptr));
            if (sc_effects_read(effects, &run))
                shown.draw(run);
        }
        BOOST_CHECK(shown == expected);
    }
}

BOOST_AUTO_TEST_SUITE_END()
