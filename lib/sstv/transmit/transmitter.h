// SPDX-License-Identifier: GPL-3.0-or-later
// The picture stream to slow-scan audio. Every still is sent in turn. Of a video, the frame that is
// current on the audio's clock is sent, and the others are taken and dropped as their time passes.
#pragma once

#include "picture/run.h"

/// Leaves room for the overshoot of the band filter on any picture.
#define SC_SSTV_USUAL_LEVEL 0.7
#define SC_SSTV_MOST_REPEATS 1000

typedef struct {
    double rate_hz;
    bool analytic;     ///< a sample is two floats, I and Q
    const char *mode;  ///< a name from sstv/mode.h
    const char *fit;   ///< "crop", "pad" or "stretch"
    bool full_range;   ///< of Y, U and V
    bool keying_tones; ///< before each picture
    int repeats;       ///< how many times each picture is sent
} sc_sstv_transmitter_options;

typedef struct sc_sstv_transmitter sc_sstv_transmitter;

sc_sstv_transmitter *sc_sstv_transmitter_create(const sc_sstv_transmitter_options *options,
                                                sc_error *error);
void sc_sstv_transmitter_destroy(sc_sstv_transmitter *transmitter);

/// Write only while this holds.
bool sc_sstv_transmitter_wants_input(const sc_sstv_transmitter *transmitter);
void sc_sstv_transmitter_write(sc_sstv_transmitter *transmitter, const sc_run *run);

/// Whether the audio has run on past the latest frame of a video.
bool sc_sstv_transmitter_is_ahead_of_video(const sc_sstv_transmitter *transmitter);

/// No more runs will come.
void sc_sstv_transmitter_finish(sc_sstv_transmitter *transmitter);

/// Comes up short when it must have input, or when the input has ended and all is sent.
size_t sc_sstv_transmitter_read(sc_sstv_transmitter *transmitter, float *samples, size_t count);

/// The length of one picture's transmission, with its repeats and its IDs.
double sc_sstv_transmitter_picture_s(const sc_sstv_transmitter *transmitter);

/// Off, it gives silence. A still that is cut off, or arrives meanwhile, waits to be sent whole.
void sc_sstv_transmitter_set_on(sc_sstv_transmitter *transmitter, bool on);
bool sc_sstv_transmitter_set_level(sc_sstv_transmitter *transmitter, double level, sc_error *error);

/// Sends the last still once more, unless it is still being sent or a newer picture waits.
void sc_sstv_transmitter_send_again(sc_sstv_transmitter *transmitter);

/// These three apply from the next picture. The IDs follow the last repeat, the one in FSK and then
/// the one in Morse; empty sends none.
bool sc_sstv_transmitter_set_mode(sc_sstv_transmitter *transmitter, const char *name,
                                  sc_error *error);
bool sc_sstv_transmitter_set_station_id(sc_sstv_transmitter *transmitter, const char *id,
                                        sc_error *error);
bool sc_sstv_transmitter_set_morse_id(sc_sstv_transmitter *transmitter, const char *id,
                                      sc_error *error);

/// With no shutter, each line comes from the frame of video that is current as the line starts.
void sc_sstv_transmitter_set_shutter(sc_sstv_transmitter *transmitter, bool shutter);
void sc_sstv_transmitter_set_negative(sc_sstv_transmitter *transmitter, bool negative);
