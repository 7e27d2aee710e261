// SPDX-License-Identifier: GPL-3.0-or-later
// The options that describe a file of television samples, which tv-encode and tv-decode share.
#pragma once

#include "io/sample_file.h"
#include "tv/system.h"

typedef struct {
    sc_atv_config atv; ///< its audio rate is the command's to set
    const char *format_name;
    bool no_emphasis;

    // Filled by app_radio_settle().
    bool modulated;
    const sc_sample_format *format;
} app_radio;

app_radio app_radio_defaults(void);

// clang-format off
/// Entries for a table of app_option. The standard is left to the command.
#define APP_RADIO_OPTIONS(radio)                                                                   \
    {"rate", 0, "HZ", "samples a second, such as 16M", true, .number = &(radio).atv.rate_hz},      \
    {"modulation", 0, "KIND", "none (composite video, the default), am or fm",                     \
     .text = &(radio).atv.modulation},                                                             \
    {"format", 0, "NAME", "f32, s16, u16, s8, u8; modulated, cf32, cs16, cs8, cu8 (by the name)",  \
     .text = &(radio).format_name},                                                                \
    {"system", 0, "LETTER", "AM: b, g, i, d, k, m, n or l (the standard's usual one)",             \
     .text = &(radio).atv.system},                                                                 \
    {"deviation", 0, "HZ", "FM: peak deviation (4M)", .number = &(radio).atv.deviation_hz},        \
    {"polarity", 0, "NAME", "FM: positive (white is high, the default) or negative",               \
     .text = &(radio).atv.polarity},                                                               \
    {"no-emphasis", 0, NULL, "FM: no CCIR 405 emphasis", .flag = &(radio).no_emphasis},            \
    {"sound-carrier", 0, "HZ", "FM: the sound subcarrier (6M)", .number = &(radio).atv.sound_hz}
// clang-format on

/// Checks the modulation, and sets `modulated`. An option of AM or of FM chooses that modulation.
/// When `receiving`, it may be "auto", and is left NULL if nothing chooses it.
bool app_radio_choose_modulation(app_radio *radio, bool receiving, sc_error *error);

/// For sending: that, the usual value for each setting that was not given, and the format.
bool app_radio_settle(app_radio *radio, sc_error *error);
