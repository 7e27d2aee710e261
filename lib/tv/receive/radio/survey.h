// SPDX-License-Identifier: GPL-3.0-or-later
// Works out a television signal from some 45 ms of it: AM or FM, where its carrier is, and all the
// rest of its tuning. Each guess is tried, and believed only if it gives lines and a field sync.
#pragma once

#include "tv/receive/radio/trial.h"

/// Long enough for two field syncs, which tell the number of lines.
#define SC_ATV_SURVEY_S 0.045

/// False if there is no television. The standard that it gives is the monochrome one.
bool sc_atv_survey(const sc_atv_capture *capture, sc_atv_tuning *tuning);
