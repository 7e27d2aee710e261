// SPDX-License-Identifier: GPL-3.0-or-later
// Splits Ogg where a new stream begins, and where pages are missing.
#pragma once

#include "io/sound/file_window.h"
#include "io/sound/parts.h"

typedef struct {
    uint32_t checksums[256]; ///< of each byte
    int64_t next;            ///< the page from which to go on
    sc_byte_range headers;   ///< of the stream in hand
    uint32_t serial;
    double granule_hz;
    int64_t granule; ///< at the end of the last part
} sc_ogg_parts;

/// `parts` starts as all zero.
bool sc_ogg_next_part(sc_ogg_parts *parts, sc_file_window *file, sc_sound_part *part);
