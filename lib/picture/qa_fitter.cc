// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <cstring>
#include <memory>
#include <random>
#include <vector>

extern "C" {
#include "picture/canvas.h"
#include "picture/fitter.h"
#include "picture/ycbcr.h"
}

namespace
{

using fitter_ptr = std::unique_ptr<sc_fitter, decltype(&sc_fitter_destroy)>;

fitter_ptr fitter_for(sc_raster raster, sc_fit fit)
{
    return {sc_fitter_create(raster, fit, nullptr), sc_fitter_destroy};
}

sc_run rows_of(sc_raster raster, const std::vector<sc_pixel> &pixels, int first_row, int rows)
{
    sc_run run{};
    run.raster = raster;
    run.first_row = first_row;
    run.rows = rows;
    run.pixels = pixels.data() + static_cast<size_t>(first_row) * raster.width;
    run.finished = first_row + rows == raster.height;
    return run;
}

} // namespace

BOOST_AUTO_TEST_CASE(a_picture_drawn_in_bands_is_the_picture_drawn_whole)
{
    std::mt19937 random(1);
    const auto any_raster = [&] {
        return sc_raster{static_cast<int>(1 + random() % 90), static_cast<int>(1 + random() % 90),
                         0.2 + static_cast<double>(random() % 30) / 10};
    };
    for (int trial = 0; trial < 300; trial++) {
        const sc_raster from = any_raster(), to = any_raster();
        std::vector<sc_pixel> pixels(sc_raster_pixels(from));
        for (sc_pixel &pixel : pixels)
            pixel = {static_cast<uint8_t>(random()), static_cast<uint8_t>(random()), 99, 255};
        const auto fit = static_cast<sc_fit>(trial % 3);
        const fitter_ptr whole = fitter_for(to, fit), banded = fitter_for(to, fit);
        sc_run run = rows_of(from, pixels, 0, from.height);
        BOOST_REQUIRE(sc_fitter_write(whole.get(), &run, nullptr));
        for (int row = 0; row < from.height; row += run.rows) {
            run = rows_of(from, pixels, row, std::min<int>(1 + random() % 5, from.height - row));
            BOOST_REQUIRE(sc_fitter_write(banded.get(), &run, nullptr));
        }
        const sc_picture *picture = sc_fitter_picture(whole.get());
        BOOST_TEST(std::memcmp(picture->pixels, sc_fitter_picture(banded.get())->pixels,
                               sc_raster_pixels(to) * sizeof(sc_pixel)) == 0);
        BOOST_TEST(sc_picture_row(picture, (to.height - 1) / 2)[(to.width - 1) / 2].b == 99);
    }
}

BOOST_AUTO_TEST_CASE(a_square_stays_square_when_cropped_or_padded)
{
    const sc_raster from = {400, 100, 4}, to = {200, 200, 1};
    std::vector<sc_pixel> pixels(sc_raster_pixels(from), sc_pixel{0, 0, 0, 255});
    for (int y = 30; y < 70; y++)
        std::fill_n(&pixels[y * 400 + 180], 40, sc_pixel{255, 255, 255, 255});
    const sc_run run = rows_of(from, pixels, 0, 100);
    for (const auto &[fit, width, height] :
         {std::tuple{SC_FIT_CROP, 80, 80}, {SC_FIT_PAD, 20, 20}, {SC_FIT_STRETCH, 20, 80}}) {
        const fitter_ptr fitter = fitter_for(to, fit);
        sc_fitter_write(fitter.get(), &run, nullptr);
        const sc_picture *picture = sc_fitter_picture(fitter.get());
        int across = 0, down = 0;
        for (int i = 0; i < 200; i++) {
            across += sc_picture_row(picture, 100)[i].g > 127;
            down += sc_picture_row(picture, i)[100].g > 127;
        }
        BOOST_TEST(across == width);
        BOOST_TEST(down == height);
    }
}

BOOST_AUTO_TEST_CASE(sharp_enlargement_makes_no_new_level_and_smooth_does)
{
    const std::vector<sc_pixel> pixels = {{0, 0, 0, 255}, {200, 200, 200, 255}};
    const sc_run run = rows_of({2, 1, 2}, pixels, 0, 1);
    const fitter_ptr fitter = fitter_for({16, 8, 2}, SC_FIT_PAD);
    sc_fitter_write(fitter.get(), &run, nullptr);
    const sc_pixel *row = sc_fitter_picture(fitter.get())->pixels;
    BOOST_TEST((row[7].r > 50 && row[7].r < 100));
    sc_fitter_set_smooth(fitter.get(), false, nullptr);
    for (int x = 0; x < 16; x++)
        BOOST_TEST(row[x].r == (x < 8 ? 0 : 200));
}

BOOST_AUTO_TEST_CASE(a_canvas_wipes_over_the_last_picture_only_if_asked)
{
    const std::vector<sc_pixel> pixels(4, sc_pixel{9, 9, 9, 255});
    const sc_run first = rows_of({2, 2, 1}, pixels, 0, 2),
                 second = rows_of({2, 2, 1}, pixels, 0, 1);
    for (const bool wipe : {false, true}) {
        sc_canvas *canvas = sc_canvas_create(wipe, nullptr);
        sc_canvas_write(canvas, &first, nullptr);
        sc_canvas_write(canvas, &second, nullptr);
        BOOST_TEST(sc_canvas_whole(canvas)->pixels[3].r == (wipe ? 9 : 0));
        sc_canvas_destroy(canvas);
    }
}

BOOST_AUTO_TEST_CASE(full_bars_have_the_codes_of_bt601)
{
    const sc_pixel bars[] = {
        {255, 255, 255, 255}, {255, 255, 0, 255}, {255, 0, 0, 255}, {0, 0, 255, 255}};
    const uint8_t luma[] = {235, 210, 81, 41}, blue[] = {128, 16, 90, 240},
                  red[] = {128, 146, 240, 110};
    uint8_t y[4], cb[4], cr[4];
    sc_ycbcr_from_pixels(bars, 4, y, cb, cr);
    BOOST_TEST(y == luma, boost::test_tools::per_element());
    BOOST_TEST(cb == blue, boost::test_tools::per_element());
    BOOST_TEST(cr == red, boost::test_tools::per_element());
}
