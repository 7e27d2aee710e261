// SPDX-License-Identifier: GPL-3.0-or-later
// The television side of the Robot 400: a camera's field into a memory, and a memory onto a screen.
#pragma once

#include "equipment/scan_memory.h"
#include "picture/run.h"

typedef struct sc_fast_scan sc_fast_scan;

sc_fast_scan *sc_fast_scan_create(sc_scan_memory_size size, sc_error *error);
void sc_fast_scan_destroy(sc_fast_scan *scan);

/// Stores the middle of one field of the camera's picture, or black if that is NULL, over a strip
/// of grey scale. The memory must be of the size given at creation.
void sc_fast_scan_snatch(sc_fast_scan *scan, const sc_run *camera, sc_video_gain gain,
                         sc_scan_memory *memory);

/// A square picture with every line and pixel repeated, or a black one if `memory` is NULL.
const sc_picture *sc_fast_scan_display(sc_fast_scan *scan, const sc_scan_memory *memory,
                                       bool reverse);
