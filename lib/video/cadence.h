// SPDX-License-Identifier: GPL-3.0-or-later
// When a generator sends its picture: as the frames of a video, or as a still.
#pragma once

#include "picture/run.h"

typedef struct {
    double frame_rate_hz; ///< 0 for a still
    int64_t frames;       ///< the length of a video; 0 if it is endless
    bool live;            ///< a live still is sent again when it changes; any other is sent once
    int64_t sent;
    bool changed; ///< set by the owner
} sc_cadence;

bool sc_cadence_check(const sc_cadence *cadence, sc_error *error);

/// Whether the last picture has been sent.
bool sc_cadence_ended(const sc_cadence *cadence);

/// Whether there is a picture to send, and its time.
bool sc_cadence_due(const sc_cadence *cadence, double *time_s);

/// The run that sends the picture that is due.
sc_run sc_cadence_send(sc_cadence *cadence, const sc_picture *picture);
