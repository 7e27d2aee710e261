// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <vector>

extern "C" {
#include "video/framestore.h"
}

namespace
{

/// A store of one pixel at 10 frames a second, and the levels of the frames that it has given.
struct one_pixel_store {
    const sc_framestore_options options = {{1, 1, 1}, 10, false};
    sc_framestore *store = sc_framestore_create(&options, nullptr);
    std::vector<int> shown;

    ~one_pixel_store() { sc_framestore_destroy(store); }

    void drain()
    {
        for (sc_run frame; sc_framestore_read(store, &frame);)
            shown.push_back(frame.pixels[0].r);
    }

    void write(uint8_t level, double time_s, double duration_s = 0, double frame_rate_hz = 0)
    {
        sc_pixel pixel = {level, 0, 0, 255};
        const sc_picture picture = {options.raster, &pixel};
        sc_run run = sc_run_of_picture(&picture, time_s, duration_s);
        run.frame_rate_hz = frame_rate_hz;
        sc_framestore_write(store, &run);
        drain();
    }

    void expect(const std::vector<int> &levels)
    {
        sc_framestore_finish(store);
        drain();
        BOOST_TEST(shown == levels, boost::test_tools::per_element());
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(framestore, one_pixel_store)

BOOST_AUTO_TEST_CASE(a_picture_appears_at_its_time)
{
    write(1, 0.2);
    write(2, 0.45);
    expect({0, 0, 1, 1, 1, 2});
}

BOOST_AUTO_TEST_CASE(faster_video_loses_frames_and_begins_with_its_first)
{
    for (uint8_t frame = 0; frame < 6; frame++)
        write(10 + frame, 7 + frame / 20.0, 1 / 20.0, 20);
    expect({10, 12, 14, 15});
}

BOOST_AUTO_TEST_CASE(stills_with_no_times_are_all_shown)
{
    for (const uint8_t level : {1, 2, 3})
        write(level, 0);
    expect({1, 2, 3});
}

BOOST_AUTO_TEST_CASE(a_clock_that_leaps_makes_no_flood_of_frames)
{
    write(1, 1.7e9, 0.2);
    write(2, 0, 0.2);
    expect({1, 1, 2, 2});
}

BOOST_AUTO_TEST_CASE(hold_snatch_and_clear)
{
    write(1, 0, 0.1);
    sc_framestore_set_hold(store, true);
    write(2, 0.1, 0.1);
    sc_framestore_snatch(store);
    write(3, 0.2, 0.1);
    sc_framestore_set_hold(store, false);
    write(4, 0.4, 0.1);
    sc_framestore_clear(store);
    write(5, 0.6);
    expect({1, 1, 2, 3, 4, 0, 5});
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(a_repeated_interlaced_frame_neither_steps_back_nor_blurs_what_is_still)
{
    // A dot moves one column in each field. The last column has stripes one row high.
    const int width = 32, height = 480, frames = 15;
    const sc_framestore_options options = {{width, height, 4.0 / 3}, 30, false};
    sc_framestore *store = sc_framestore_create(&options, nullptr);
    std::vector<int> places;
    for (int number = 0; number < frames; number++) {
        std::vector<sc_pixel> pixels(width * height, {0, 0, 0, 255});
        for (int y = 0; y < height; y++) {
            pixels[y * width + 2 * number + y % 2].g = 255;
            pixels[y * width + width - 1].r = y % 2 ? 200 : 0;
        }
        const sc_picture picture = {options.raster, pixels.data()};
        sc_run run = sc_run_of_frame(&picture, number, 25);
        run.interlaced = true;
        sc_framestore_write(store, &run);
        for (sc_run frame; sc_framestore_read(store, &frame);)
            for (const int y : {100, 101}) {
                const sc_pixel *row = frame.pixels + y * width;
                const auto lit = [](sc_pixel pixel) { return pixel.g > 0; };
                BOOST_TEST(std::count_if(row, row + width, lit) == 1);
                places.push_back(static_cast<int>(std::find_if(row, row + width, lit) - row));
                if (number > 0) // the first frame has none before it to show what is still
                    BOOST_TEST(row[width - 1].r == (y % 2 ? 200 : 0));
            }
    }
    sc_framestore_destroy(store);
    BOOST_TEST(places.size() == 2 * frames * 30 / 25);
    BOOST_TEST(std::is_sorted(places.begin(), places.end()));
    BOOST_TEST(places.back() == 2 * frames - 1);
}
