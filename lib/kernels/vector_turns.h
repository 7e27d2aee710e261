// SPDX-License-Identifier: GPL-3.0-or-later
// sc_cos_phase() and sc_sin_phase(), for a vector of phases.
#pragma once

#include "kernels/support/vector.h"
#include "kernels/turns.h"

SC_INLINE sc_floats sc_cos_phases(sc_words phases)
{
    const sc_floats turns = 0.25f - sc_abs(sc_to_floats((sc_ints)phases)) * 0x1p-32f;
    return SC_SIN_ACUTE(turns, turns * turns);
}

SC_INLINE sc_floats sc_sin_phases(sc_words phases)
{
    return sc_cos_phases(phases - SC_QUARTER_TURN);
}
