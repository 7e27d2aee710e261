// SPDX-License-Identifier: GPL-3.0-or-later
// The Robot 400 scan converter. Its clock is the audio, which it takes and gives sample for sample.
// It stops at each frame of its display, takes the camera's picture of that moment, and goes on
// when the frame has been read.
#pragma once

#include "picture/run.h"

/// The whole front panel. The strings need only last for the call.
typedef struct {
    const char *memory_input; ///< "receiver", "tape", "other", "camera" or "grey-scale"
    bool hold;
    const char *display;         ///< "memory" or "camera"
    const char *transmit_select; ///< "voice", "tape", "other", "memory" or "reverse"
    double level;
    double receive_brightness, receive_contrast, snatch_brightness, snatch_contrast, width;
    int memory_pixels, memory_lines, memory_bits;
} sc_scan_converter_panel;

/// NULL is silence.
typedef struct {
    const float *receiver, *microphone, *tape, *other;
} sc_scan_converter_audio;

typedef struct sc_scan_converter sc_scan_converter;

sc_scan_converter *sc_scan_converter_create(double rate_hz, int mains_hz,
                                            const sc_scan_converter_panel *panel, sc_error *error);
void sc_scan_converter_destroy(sc_scan_converter *converter);

/// Its strings last for ever.
sc_scan_converter_panel sc_scan_converter_get_panel(const sc_scan_converter *converter);

/// Changes nothing unless every setting is valid.
bool sc_scan_converter_set_panel(sc_scan_converter *converter, const sc_scan_converter_panel *panel,
                                 sc_error *error);

/// The push button, which works in hold with the camera or the grey scale as the memory's input.
void sc_scan_converter_snatch(sc_scan_converter *converter);

/// Returns how many samples it took and gave: fewer than `count` if a frame falls due.
size_t sc_scan_converter_process(sc_scan_converter *converter, const sc_scan_converter_audio *audio,
                                 float *transmitter, size_t count);

/// Whether a frame is due, and the camera's picture is older. Write only while this holds.
bool sc_scan_converter_wants_camera(const sc_scan_converter *converter);

/// The same, but for a still of unknown duration, which there is no point in waiting to replace.
bool sc_scan_converter_needs_camera(const sc_scan_converter *converter);

void sc_scan_converter_write_camera(sc_scan_converter *converter, const sc_run *run);

/// The audio has ended: the last lines received are stored, and one more frame is due.
void sc_scan_converter_finish(sc_scan_converter *converter);

/// The display's frame, if one is due.
bool sc_scan_converter_read(sc_scan_converter *converter, sc_run *frame);
