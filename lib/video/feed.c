// SPDX-License-Identifier: GPL-3.0-or-later
#include "video/feed.h"

#include "picture/canvas.h"

#include <math.h>
#include <stdlib.h>

/// A shorter gap in a video is frames that were dropped. A longer one is a new clock.
static const double longest_gap_s = 2;

/// Times that are equal but for rounding must fall in the same frame.
static const double slack_s = 1e-5;

struct sc_feed {
    sc_canvas *gathering, *finished;
    double until_s;        ///< when the picture's time is up, on the reader's clock
    double stream_until_s; ///< the same, on the stream's
    bool timed;
};

sc_feed *sc_feed_create(sc_error *error)
{
    sc_feed *feed = sc_allocate(1, sizeof *feed, error);
    if (!feed)
        return NULL;
    feed->gathering = sc_canvas_create(false, error);
    feed->finished = sc_canvas_create(false, error);
    if (feed->gathering && feed->finished)
        return feed;
    sc_feed_destroy(feed);
    return NULL;
}

void sc_feed_destroy(sc_feed *feed)
{
    if (!feed)
        return;
    sc_canvas_destroy(feed->gathering);
    sc_canvas_destroy(feed->finished);
    free(feed);
}

static void advance_clock(sc_feed *feed, const sc_run *run, double now_s)
{
    const double length_s = run->frame_rate_hz > 0 ? 1 / run->frame_rate_hz : run->duration_s;
    const double gap_s = run->time_s - feed->stream_until_s;
    if (!feed->timed)
        feed->until_s = now_s;
    else if (gap_s > length_s / 2 && gap_s < longest_gap_s)
        feed->until_s += gap_s;
    feed->until_s += length_s;
    feed->stream_until_s = run->time_s + length_s;
    feed->timed = length_s > 0;
}

bool sc_feed_write(sc_feed *feed, const sc_run *run, double now_s)
{
    if (run->finished && run->rows == run->raster.height)
        sc_canvas_clear(feed->gathering);
    else if (sc_canvas_write(feed->gathering, run, NULL))
        run = sc_canvas_whole(feed->gathering);
    if (!run->finished || !sc_canvas_write(feed->finished, run, NULL))
        return false;
    advance_clock(feed, run, now_s);
    return true;
}

const sc_run *sc_feed_picture(const sc_feed *feed)
{
    return sc_canvas_whole(feed->finished);
}

bool sc_feed_is_current(const sc_feed *feed, double time_s)
{
    return feed->timed && time_s + slack_s < feed->until_s;
}

bool sc_feed_is_open_ended(const sc_feed *feed)
{
    return sc_feed_picture(feed) && !feed->timed;
}

void sc_feed_resume(sc_feed *feed, double now_s)
{
    feed->until_s = fmax(feed->until_s, now_s);
}
