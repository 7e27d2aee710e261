// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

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
