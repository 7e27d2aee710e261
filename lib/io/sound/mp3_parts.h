// SPDX-License-Identifier: GPL-3.0-or-later
// Splits MPEG audio where its frames do not follow one another, and counts them.
#pragma once

#include "io/sound/file_window.h"
#include "io/sound/parts.h"

typedef struct {
    int64_t next;       ///< where to look for the next part
    double bytes_per_s; ///< of the last part
} sc_mp3_parts;

/// Past the ID3 tags at `offset`, if there are any.
int64_t sc_past_id3(sc_file_window *file, int64_t offset);

/// Whether Layer III frames start at or soon after `offset`.
bool sc_mp3_recognised(sc_file_window *file, int64_t offset);

bool sc_mp3_next_part(sc_mp3_parts *parts, sc_file_window *file, sc_sound_part *part);
