// SPDX-License-Identifier: GPL-3.0-or-later
// The test card: every test signal in one picture, with the station's name.
#pragma once

#include "picture/picture.h"

/// The callsign, and two lines below it.
#define SC_CARD_LINES 3

/// A line that is too long for its place is drawn smaller. `logo` may be NULL.
bool sc_test_card_draw(const char *const lines[SC_CARD_LINES], const sc_picture *logo,
                       sc_picture *picture, sc_error *error);
