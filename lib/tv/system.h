// SPDX-License-Identifier: GPL-3.0-or-later
// How composite video and its sound are put on a radio carrier, which stands at 0 Hz.
#pragma once

#include "tv/standard.h"

typedef struct {
    double carrier_hz;   ///< from the vision carrier; 0 for no sound
    double deviation_hz; ///< peak, at full scale; 0 for AM
    double emphasis_us;  ///< 0 for none
    float level;         ///< AM vision: a part of the peak vision carrier. FM vision: volts peak
} sc_tv_sound;

/// The sound's bandwidth.
#define SC_TV_AUDIO_HZ 15e3

/// How deeply audio at full scale modulates an AM sound carrier.
#define SC_AM_SOUND_DEPTH 0.8f

/// Vestigial-sideband AM.
typedef struct {
    const char *name;
    double lower_hz; ///< the width of the vestige
    double upper_hz;
    float sync_level; ///< parts of the peak vision carrier; blanking lies in proportion between
    float white_level;
    sc_tv_sound sound;
} sc_tv_system;

extern const sc_tv_system sc_tv_systems[];
extern const size_t sc_tv_system_count;

/// NULL, with the valid letters in the error, if there is no such system.
/// NULL, "" or "auto" gives the usual one for the standard.
const sc_tv_system *sc_tv_system_find(const char *name, const sc_tv_standard *standard,
                                      sc_error *error);

/// The choices that the modulator and the demodulator share.
typedef struct {
    const char *standard;
    const char *modulation; ///< "am" or "fm"
    double rate_hz;
    double audio_rate_hz; ///< 0 for no sound carrier
    const char *system;   ///< AM
    double deviation_hz;  ///< FM: sync tip and white lie this far either side of the carrier
    const char *polarity; ///< FM: "positive" (white is the higher frequency) or "negative"
    bool emphasis;        ///< FM: CCIR 405
    double sound_hz;      ///< FM: the sound subcarrier
} sc_atv_config;

#define SC_ATV_DEVIATION_HZ 4e6
#define SC_ATV_SOUND_HZ 6e6

/// FM television's sound subcarrier.
sc_tv_sound sc_atv_subcarrier(double hz);

/// An sc_atv_config that has been checked and looked up.
typedef struct {
    const sc_tv_standard *standard;
    const sc_tv_system *system; ///< NULL for FM
    double rate_hz;
    double audio_rate_hz;
    float blanking_level; ///< AM: the carrier at 0 V, as a part of its peak
    float level_per_volt; ///< AM
    double hz_per_volt;   ///< FM: negative for negative polarity
    float centre_v;       ///< FM: the level that gives the carrier's own frequency
    bool emphasis;
    sc_tv_sound sound;
} sc_atv_channel;

/// False if a choice is unknown, or the rate too low for the colour, sound or deviation.
bool sc_atv_channel_init(sc_atv_channel *channel, const sc_atv_config *config, sc_error *error);
