// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/emphasis.h"
#include "kernels/support/qa_check.h"

SC_CHECK(sc_emphasise, 1e-6)
{
    const sc_emphasis emphasis = {3,   sc_check_float(check, 0.85f, 0.98f), 0.27f, 0.02f, 0.24f,
                                  0.3f};
    float *signal = sc_check_floats(check, count, -1, 1);
    SC_TIMED(sc_emphasise(&emphasis, signal, count));
}
