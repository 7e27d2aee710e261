// SPDX-License-Identifier: GPL-3.0-or-later
// The flywheel that follows the lines of received composite video: when each starts, which line
// of the frame it is, and its blanking level and sync height. With no signal it runs free.
#pragma once

#include "tv/receive/lock/field_lock.h"

#include <stdint.h>

/// How far either side of a line its samples may be read.
#define SC_TV_LINE_MARGIN_US 16.0

/// How many lines before it may be read as well.
enum { SC_TV_LINE_HISTORY = 16 };

typedef struct {
    const sc_tv_standard *raster; ///< the monochrome standard that is scanned like the signal
    int number;                   ///< in the frame, from 0
    sc_field_place place;
    int64_t sample;     ///< the last sample of the stream before the sync's leading edge
    double sync_at;     ///< that edge, from 0 to 1 samples later
    double period;      ///< in samples
    const float *video; ///< points at `sample`. Finite, and valid until the next call
    double edge_at;     ///< where this line's own edge was measured, if `sync_seen`
    double sync_us;
    float blanking;       ///< on the back porch
    float blanking_drift; ///< in one line: hum
    float sync_height;
    float noise;    ///< RMS in the video band, as a part of the sync height
    bool sync_seen; ///< this very line has a line sync where it was expected
    bool line_locked;
    bool field_locked;   ///< `number` is right
    bool field_measured; ///< and so is `raster`
    bool inverted;       ///< `video` is the input, turned upright
    bool stepped;        ///< the line is some microseconds out of step, as at a tape's head switch
    bool jumped;         ///< the timing does not follow on from the line before
} sc_locked_line;

typedef struct sc_tv_line_lock sc_tv_line_lock;

/// Locks to signals with the line rate of `standard`, or of any source if that is NULL.
sc_tv_line_lock *sc_tv_line_lock_create(const sc_tv_standard *standard, double rate_hz,
                                        sc_error *error);
void sc_tv_line_lock_destroy(sc_tv_line_lock *lock);

/// From now on it takes any source, either way up. The standard only sets how it runs free.
void sc_tv_line_lock_take_any(sc_tv_line_lock *lock);

/// Takes samples up to the front porch that ends the coming line, and says how many.
/// It takes none while there is a line to read.
size_t sc_tv_line_lock_write(sc_tv_line_lock *lock, const float *video, size_t count);

/// Gives the next line, if all of it has been written.
bool sc_tv_line_lock_read(sc_tv_line_lock *lock, sc_locked_line *line);

/// What is expected of the line now being written, for users that cannot wait for its end.
/// It has no `video`.
sc_locked_line sc_tv_line_lock_coming(const sc_tv_line_lock *lock);

/// How many samples have been written.
int64_t sc_tv_line_lock_written(const sc_tv_line_lock *lock);

/// How many samples the coming line still needs.
size_t sc_tv_line_lock_due(const sc_tv_line_lock *lock);

/// The blanking level at a time in a line, given in samples from its `sample`.
float sc_locked_line_blanking(const sc_locked_line *line, double at);

/// A standard as it would be with the line's scan, interlaced or not.
sc_tv_standard sc_locked_line_standard(const sc_locked_line *line, const sc_tv_standard *standard);
