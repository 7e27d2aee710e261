// SPDX-License-Identifier: GPL-3.0-or-later
// YUV4MPEG2 video: 8 bits, in 4:2:0, 4:2:2, 4:4:4 or monochrome.
#pragma once

#include "io/input.h"
#include "picture/run.h"

typedef struct sc_y4m_reader sc_y4m_reader;

bool sc_y4m_recognised(const sc_input *input);

/// Reads the header. The input must outlive the reader. `other_layout`, which may be NULL, is set
/// if the only fault is a kind of pixel that ffmpeg could convert.
sc_y4m_reader *sc_y4m_reader_create(sc_input *input, bool *other_layout, sc_error *error);

/// Y4M has no standard word for its colours, so they are guessed from its size unless this is
/// called.
void sc_y4m_reader_set_bt709(sc_y4m_reader *reader, bool bt709);
void sc_y4m_reader_destroy(sc_y4m_reader *reader);

/// Interlaced frames come top field first. A file that is cut short ends with its last whole frame.
sc_read sc_y4m_reader_read(sc_y4m_reader *reader, sc_run *frame, sc_error *error);
