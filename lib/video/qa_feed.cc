// SPDX-License-Identifier: GPL-3.0-or-later
#include <boost/test/unit_test.hpp>

extern "C" {
#include "video/feed.h"
}

namespace
{

struct camera_feed {
    sc_feed *feed = sc_feed_create(nullptr);

    ~camera_feed() { sc_feed_destroy(feed); }

    /// One row of a picture that has two.
    bool write_row(int row, uint8_t grey, double time_s, double frame_rate_hz, double now_s = 0)
    {
        const sc_pixel pixel = {grey, grey, grey, 255};
        const sc_run run = {{1, 2, 1}, row, 1, &pixel, time_s, 0, frame_rate_hz, row == 1, {}};
        return sc_feed_write(feed, &run, now_s);
    }

    bool stands_until(double time_s) const
    {
        return sc_feed_is_current(feed, time_s - 0.001) && !sc_feed_is_current(feed, time_s);
    }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(feeding, camera_feed)

BOOST_AUTO_TEST_CASE(a_picture_shows_only_when_it_is_whole)
{
    BOOST_TEST(!write_row(0, 10, 0, 25));
    BOOST_TEST(!sc_feed_picture(feed));
    BOOST_TEST(write_row(1, 10, 0, 25));
    write_row(0, 20, 0.04, 25);
    BOOST_TEST(sc_feed_picture(feed)->pixels[0].r == 10);
    write_row(1, 20, 0.04, 25);
    BOOST_TEST(sc_feed_picture(feed)->pixels[0].r == 20);
}

BOOST_AUTO_TEST_CASE(a_short_gap_is_kept_and_a_leap_of_the_clock_is_not)
{
    write_row(1, 0, 1000, 10, 5);
    BOOST_TEST(stands_until(5.1));
    write_row(1, 0, 1000.5, 10);
    BOOST_TEST(stands_until(5.6));
    write_row(1, 0, 9000, 10);
    BOOST_TEST(stands_until(5.7));
    write_row(1, 0, 0, 10);
    BOOST_TEST(stands_until(5.8));
}

BOOST_AUTO_TEST_CASE(what_follows_a_still_of_unknown_duration_begins_when_it_comes)
{
    write_row(1, 0, 0, 0);
    BOOST_TEST(sc_feed_is_open_ended(feed));
    write_row(1, 0, 0, 10, 60);
    BOOST_TEST(!sc_feed_is_open_ended(feed));
    BOOST_TEST(stands_until(60.1));
}

BOOST_AUTO_TEST_SUITE_END()
