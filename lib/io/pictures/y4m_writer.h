// SPDX-License-Identifier: GPL-3.0-or-later
// YUV4MPEG2 video in 4:4:4. The file appears with its first frame, and holds only whole frames.
#pragma once

#include "io/patience.h"
#include "picture/run.h"

typedef struct sc_y4m_writer sc_y4m_writer;

sc_y4m_writer *sc_y4m_writer_open(const char *path, sc_raster raster, double frame_rate_hz,
                                  sc_patience patience, sc_error *error);
void sc_y4m_writer_close(sc_y4m_writer *writer);

/// Takes runs of any size, and writes a frame for each finished picture.
bool sc_y4m_writer_write(sc_y4m_writer *writer, const sc_run *run, sc_error *error);
