// SPDX-License-Identifier: GPL-3.0-or-later
// What was sent had a steady envelope. Echoes and uneven filters make it follow the tone.
#pragma once

#include "sstv/receive/restore/passage.h"

/// Whether the power often varies in a way that outlasts noise and static crashes.
bool sc_envelope_follows_tone(const sc_baseband *signal, const sc_passage *passage);
