// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/peak.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_peak_of_sums, 0)
{
    enum { MOST_ROWS = 16 };
    const size_t row_count = (size_t)sc_check_int(check, 0, MOST_ROWS);
    const float *rows[MOST_ROWS] = {0};
    for (size_t row = 0; row < row_count; row++)
        rows[row] = sc_check_floats(check, count + 1, -1, 1);
    float peak = 0;
    SC_TIMED(peak = sc_peak_of_sums(rows, row_count, count + 1));
    sc_check_result(check, peak);

    float *sums = sc_check_floats(check, count + 1, 0, 0);
    uint32_t at = 0;
    SC_TIMED_VOLK({
        for (size_t row = 1; row < row_count; row++)
            volk_32f_x2_add_32f(sums, row > 1 ? sums : rows[0], rows[row], count + 1);
        volk_32f_index_max_32u(&at, sums, count + 1);
    });
}
