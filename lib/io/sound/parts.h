// SPDX-License-Identifier: GPL-3.0-or-later
// A compressed sound file as the parts that libsndfile can each read whole. Left to itself it stops
// at a join, at damage, or at the length that it guessed from an MP3's first frame.
#pragma once

#include "base/error.h"

#include <stdint.h>

/// Room for the longest MP3 frame.
enum { SC_PART_PREFIX_BYTES = 1448 };

typedef struct {
    int64_t begin, end;
} sc_byte_range;

/// Its bytes are those of the prefix, the headers and the body, in that order.
typedef struct {
    uint8_t prefix[SC_PART_PREFIX_BYTES];
    size_t prefix_bytes;
    sc_byte_range headers, body;
    bool after_hole;
    double span_s; ///< from the end of the last part to the end of this one; 0 if it is not known
} sc_sound_part;

typedef struct sc_sound_parts sc_sound_parts;

/// The descriptor must be able to seek, and stays the caller's. Joined files may be of any kinds.
sc_sound_parts *sc_sound_parts_create(int descriptor, sc_error *error);
void sc_sound_parts_destroy(sc_sound_parts *parts);

bool sc_sound_parts_next(sc_sound_parts *parts, sc_sound_part *part);
