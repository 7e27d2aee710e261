// SPDX-License-Identifier: GPL-3.0-or-later
// Narrow FM to audio: coherently while the signal is one tone in noise, and otherwise with a
// discriminator. Both give the carrier's phase through one filter, so a change is not heard.
#pragma once

#include "sstv/tuner/fm/finder.h"

typedef enum { SC_DETECT_AUTO, SC_DETECT_COHERENT, SC_DETECT_DISCRIMINATOR } sc_fm_method;
typedef enum { SC_EMPHASIS_AUTO, SC_EMPHASIS_ON, SC_EMPHASIS_OFF } sc_fm_emphasis;

typedef struct {
    sc_fm_method method;
    sc_fm_emphasis emphasis;
    double deviation_hz; ///< 0 to find it
} sc_fm_choices;

/// What the detector did with a block.
typedef struct {
    bool coherent, emphasis;
    double deviation_hz; ///< NaN until a tone has been heard
} sc_fm_outcome;

typedef struct sc_fm_detector sc_fm_detector;

sc_fm_detector *sc_fm_detector_create(sc_transforms *transforms, sc_error *error);
void sc_fm_detector_destroy(sc_fm_detector *detector);

/// Forgets the deviation and the emphasis, for another station.
void sc_fm_detector_reset(sc_fm_detector *detector);

/// Writes a block of audio. A signal that is heard as SC_HEARD_TONE or better is taken for one.
sc_fm_outcome sc_fm_detector_run(sc_fm_detector *detector, const sc_window *window,
                                 const sc_fm_signal *signal, sc_fm_choices choices, float *audio);
