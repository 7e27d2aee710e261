// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/shrink.h"
#include "kernels/support/qa_check.h"

/// `count` is roughly the number of pixels.
SC_CHECK(sc_shrink_blocks, 1e-4)
{
    enum { STEP = 2 };
    sc_shrinkage job = {
        .step_down = STEP, .blocks = SC_SHRINK_GROUP, .clicks = 0.1f, .threshold = 1};
    job.across = 8 << sc_check_int(check, 0, 1);
    job.down = 8 << sc_check_int(check, 0, 1);
    job.rows = job.down + (int)count / (STEP * SC_SHRINK_GROUP);
    job.stride = STEP * job.blocks + job.across;
    for (int x = 0; x < SC_MOST_BLOCK; x++) {
        job.place[x] = x % STEP * job.stride / STEP + x / STEP;
        job.noise[x] = sc_check_float(check, 0.1f, 1);
        job.window_down[x] = sc_check_float(check, 0.5f, 1);
    }
    const size_t size = (size_t)job.stride * job.rows;
    job.levels = sc_check_floats(check, size, -4, 4);
    job.variance = sc_check_floats(check, size, 0.5f, 2);
    job.pilot = sc_check_int(check, 0, 2) ? sc_check_floats(check, size, -4, 4) : NULL;
    job.guide = sc_check_int(check, 0, 1) ? sc_check_floats(check, size, -4, 4) : NULL;
    job.sum = sc_check_floats(check, size, 0, 0);
    job.weight = sc_check_floats(check, size, 0, 0);
    job.analysis = job.synthesis = (const float(*)[SC_MOST_BLOCK])sc_check_floats(
        check, SC_MOST_BLOCK * SC_MOST_BLOCK, -0.4f, 0.4f);
    SC_TIMED(sc_shrink_blocks(&job));
}
