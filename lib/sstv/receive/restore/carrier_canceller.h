// SPDX-License-Identifier: GPL-3.0-or-later
// Takes steady carriers out of a picture's signal.
//
// A notch would take out the picture's own energy at that frequency too. But the wanted signal has
// a steady envelope, so what is subtracted here is just so much as makes it steady again.
#pragma once

#include "sstv/receive/restore/passage.h"

sc_cleaner sc_cancel_carriers;
