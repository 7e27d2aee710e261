// SPDX-License-Identifier: GPL-3.0-or-later
// The unit of the picture stream: some whole rows of one picture, and what is known about it.
//
// An object takes runs with _write() and gives them with _read(), which returns false when it has
// none. The pixels stay the giver's, and are good until its next call. The taker may go on using
// them until its own _read() has returned false.
#pragma once

#include "picture/picture.h"

/// What a receiver knows about a picture. All zero for a picture that was not received.
typedef struct {
    char mode[24];       ///< the SSTV mode or television standard
    bool measured;       ///< whether the members below hold anything; a number may still be NaN
    bool complete;       ///< every row was received
    double start_s;      ///< the signal's time at the first row
    double snr_db;       ///< in 2500 Hz
    double offset_hz;    ///< tuning error; positive when the signal is high
    double clock_ppm;    ///< positive when the signal is fast
    char station_id[40]; ///< printable ASCII, or empty
    char range[8];       ///< "studio" or "full" where YUV levels were read; otherwise empty
    char faults[160];    ///< what was wrong with the signal, as words with spaces between
} sc_report;

typedef struct {
    sc_raster raster; ///< of the whole picture
    int first_row, rows;
    const sc_pixel *pixels; ///< rows * raster.width of them
    double time_s;          ///< the signal's time at which these rows appear; never decreases
    double duration_s;      ///< no run will follow for this long; 0 if that is not known
    double frame_rate_hz;   ///< of a video; 0 for still and slow-scan pictures
    bool finished;          ///< the picture is final, and the next run starts another
    sc_report report;
    /// The whole picture, restored but not finished: its signal has gone, and may yet come back.
    /// It is worth saving now, and replacing when it is finished.
    bool interim;
    bool interlaced; ///< its even rows are from an earlier moment than its odd rows
} sc_run;

/// The whole of a still picture, finished.
sc_run sc_run_of_picture(const sc_picture *picture, double time_s, double duration_s);

/// The whole of frame number `frame` of a video that began at time 0.
sc_run sc_run_of_frame(const sc_picture *picture, uint64_t frame, double frame_rate_hz);

/// Whether the sizes and times make sense. Runs from outside the core must pass this first.
bool sc_run_check(const sc_run *run, sc_error *error);

bool sc_frame_rate_check(double frame_rate_hz, sc_error *error);

static inline size_t sc_run_pixels(const sc_run *run)
{
    return (size_t)run->rows * (size_t)run->raster.width;
}
