// SPDX-License-Identifier: GPL-3.0-or-later
// The power spectrum of a window, and what can be told from it alone.
#pragma once

#include "sstv/tuner/window.h"

/// How much like SSTV a signal is.
typedef enum {
    SC_HEARD_NOTHING,
    SC_HEARD_CARRIER,
    SC_HEARD_MODULATION, ///< speech, or data
    SC_HEARD_TONE,       ///< one tone at a time, of SSTV's pitch
    SC_HEARD_SSTV,
    SC_HEARD_COUNT
} sc_heard;

enum { SC_SURVEY_BINS = 256 };
#define SC_SURVEY_BIN_HZ ((double)SC_CHANNEL_RATE_HZ / SC_SURVEY_BINS)

typedef struct {
    sc_window spectrum;
    float density[SC_SURVEY_BINS]; ///< power in 1 Hz, with 0 Hz in the middle bin
    double edge_hz;                ///< the input has nothing beyond this
    double noise;                  ///< power in 1 Hz; never 0
} sc_survey;

void sc_survey_take(sc_survey *survey, sc_transforms *transforms, const sc_window *window,
                    double edge_hz);

static inline double sc_survey_hz(double bin)
{
    return (bin - SC_SURVEY_BINS / 2.0) * SC_SURVEY_BIN_HZ;
}

/// The nearest bin that there is.
int sc_survey_bin(double hz);

/// A bin's density, less what noise seldom exceeds; not negative.
double sc_survey_excess(const sc_survey *survey, int bin);

/// The power over the noise within `reach_hz` of `hz`.
double sc_survey_power(const sc_survey *survey, double hz, double reach_hz);

/// Whether that is more than noise would give.
bool sc_survey_occupied(const sc_survey *survey, double hz, double reach_hz);

/// The centre of that power.
double sc_survey_centroid_hz(const sc_survey *survey, double hz, double reach_hz);
