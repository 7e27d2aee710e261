// SPDX-License-Identifier: GPL-3.0-or-later
// Undoes echoes that do not change, as between a loudspeaker and a microphone, and any fixed tilt
// in the audio: a constant-modulus equaliser of some tenths of a second, one for the whole picture.
#pragma once

#include "sstv/receive/restore/passage.h"

sc_cleaner sc_equalise_room;
