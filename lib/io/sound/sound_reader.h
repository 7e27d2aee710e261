// SPDX-License-Identifier: GPL-3.0-or-later
// Any sound file or stream, or the sound of a video, as one channel of finite floats.
#pragma once

#include "io/input.h"

typedef struct sc_sound_reader sc_sound_reader;

/// "-" is standard input, on which WAV may be endless.
sc_sound_reader *sc_sound_reader_open(const char *path, sc_error *error);

/// Takes over an input, even if it fails.
sc_sound_reader *sc_sound_reader_adopt(sc_input *input, sc_error *error);

/// The same, for one channel with no header: `format` is s16, f32, u8, s8 or u16. A WAV header, as
/// arecord gives unless told otherwise, outranks both. A pipe's samples are given as they come.
sc_sound_reader *sc_sound_reader_adopt_raw(sc_input *input, const char *format, double rate_hz,
                                           sc_error *error);

/// The sound of a video, from the time of the first frame that sc_clip gives. It needs ffmpeg.
sc_sound_reader *sc_sound_reader_adopt_track(sc_input *input, sc_error *error);
void sc_sound_reader_close(sc_sound_reader *reader);

/// Has the sound resampled from now on. Without this, it comes at the rate that the file starts at.
bool sc_sound_reader_set_rate(sc_sound_reader *reader, double rate_hz, sc_error *error);

double sc_sound_reader_rate_hz(const sc_sound_reader *reader);
int sc_sound_reader_channels(const sc_sound_reader *reader);

/// Returns fewer than `count` samples only at the end. A file cut short ends where it was cut.
size_t sc_sound_reader_read(sc_sound_reader *reader, float *samples, size_t count);

/// Whether any of the file could not be read: the disk or ffmpeg failed, or a join was too odd.
bool sc_sound_reader_failed(const sc_sound_reader *reader, sc_error *error);

/// Whether silence has stood in for damage, or the file was cut short. `warning` says where.
bool sc_sound_reader_damaged(const sc_sound_reader *reader, sc_error *warning);

/// The fraction read so far, or NaN.
double sc_sound_reader_progress(const sc_sound_reader *reader);
