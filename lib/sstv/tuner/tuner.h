// SPDX-License-Identifier: GPL-3.0-or-later
// The SSTV tuner: complex baseband in, audio for the receiver out. It finds the signal, tells
// narrow FM from either sideband, and follows it. docs/tuner.md says how.
//
// The audio keeps the input's time: its sample n belongs n / audio_rate_hz after the first input.
#pragma once

#include "base/error.h"

/// The tuner's own rate, which needs no resampling.
#define SC_TUNER_AUDIO_RATE_HZ 24000.0

/// How long after its input a sample of audio can be read.
#define SC_TUNER_DELAY_S 0.65

/// Zeros and NULLs leave everything to the tuner.
typedef struct {
    double rate_hz;        ///< 12000 to 20 million
    double audio_rate_hz;  ///< 8000 to 192000
    double offset_hz;      ///< the middle of the search, from the middle of the input
    double span_hz;        ///< its width; 0 for the whole input
    bool pinned;           ///< the carrier is at the offset: neither search nor follow
    const char *signal;    ///< auto, fm, usb or lsb
    const char *detector;  ///< for FM: auto, coherent or discriminator
    const char *emphasis;  ///< whether the sender has it: auto, on or off
    double deviation_hz;   ///< of a 1900 Hz tone
    double access_tone_hz; ///< negative for none
} sc_tuner_options;

typedef struct {
    const char *signal; ///< none, fm, usb or lsb
    bool locked;        ///< a signal is being followed
    bool sstv;          ///< and it has SSTV's tones
    double offset_hz;   ///< of the carrier, from the middle of the input
    double cn0_db_hz;   ///< the carrier over the noise in 1 Hz; NaN unless locked
    /// For FM. The figures are NaN where there is none.
    bool coherent, emphasis;
    double deviation_hz, access_tone_hz;
    double time_s; ///< the end of the audio that all this describes
} sc_tuner_status;

typedef struct sc_tuner sc_tuner;

/// Checks the options that do not depend on the rates.
bool sc_tuner_check_choices(const sc_tuner_options *options, sc_error *error);

sc_tuner *sc_tuner_create(const sc_tuner_options *options, sc_error *error);
void sc_tuner_destroy(sc_tuner *tuner);

/// Takes all but the two rates, the span and the offset. A new `signal` starts the search again.
bool sc_tuner_configure(sc_tuner *tuner, const sc_tuner_options *options, sc_error *error);

/// Takes pairs of I and Q, and returns how many. It stops early when it has audio to give: read
/// that, and write the rest.
size_t sc_tuner_write(sc_tuner *tuner, const float *samples, size_t count);

/// The input has ended: reading now gives the rest of the audio. Samples may be written again once
/// reading has given none.
void sc_tuner_finish(sc_tuner *tuner);

size_t sc_tuner_read(sc_tuner *tuner, float *audio, size_t room);

/// It changes about four times a second.
sc_tuner_status sc_tuner_report(const sc_tuner *tuner);
