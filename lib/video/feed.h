// SPDX-License-Identifier: GPL-3.0-or-later
// A camera, for a reader that has a clock of its own: the latest whole picture of a stream, and
// when its time is up. The reader takes more of the stream only as its own time passes.
#pragma once

#include "picture/run.h"

typedef struct sc_feed sc_feed;

sc_feed *sc_feed_create(sc_error *error);
void sc_feed_destroy(sc_feed *feed);

/// Returns whether the run finished a picture. One that follows no timed picture begins at
/// `now_s`, on the reader's clock.
bool sc_feed_write(sc_feed *feed, const sc_run *run, double now_s);

/// NULL until a picture is finished. Never part of one picture and part of the next.
const sc_run *sc_feed_picture(const sc_feed *feed);

/// Whether the picture still stands at this time on the reader's clock: a frame of video for its
/// period, and a still for its duration.
bool sc_feed_is_current(const sc_feed *feed, double time_s);

/// Whether the picture is a still of unknown duration, which nothing may ever follow.
bool sc_feed_is_open_ended(const sc_feed *feed);

/// Forgives a stream that has fallen behind: its next picture begins no earlier than this.
void sc_feed_resume(sc_feed *feed, double now_s);
