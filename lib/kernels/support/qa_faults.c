// SPDX-License-Identifier: GPL-3.0-or-later
// Plants in a kernel each kind of fault that the check is there to find.
#include "kernels/support/qa_trial.h"

#include <math.h>
#include <stdio.h>

typedef enum { SOUND, INEXACT, NOT_A_NUMBER, WRONG_RESULT, OVERRUN, UNDERRUN, FAULTS } fault;

static fault planted, present;

static void use(sc_version version)
{
    present = version == SC_PLAIN ? SOUND : planted;
}

// The sanitizer would stop the program at a guard, before the check could look.
__attribute__((no_sanitize("address"))) static void run(sc_check *check, size_t count)
{
    float *samples = sc_check_floats(check, count, -1, 1);
    samples[count - 1] += present == INEXACT ? 1e-4f : present == NOT_A_NUMBER ? NAN : 0;
    if (present == OVERRUN || present == UNDERRUN)
        *(present == OVERRUN ? samples + count : samples - 1) = 0;
    sc_check_result(check, present == WRONG_RESULT);
}

bool sc_trial_finds_faults(void)
{
    const sc_check_entry entry = {.tolerance = 1e-5, .use = use, .run = run};
    for (planted = SOUND; planted < FAULTS; planted++) {
        char difference[SC_TRIAL_TEXT];
        if (sc_trial_compare(&entry, SC_SSE4, (sc_trial){.count = 7}, difference) !=
            (planted == SOUND)) {
            printf("FAILED: the check misjudges planted fault %d\n", planted);
            return false;
        }
    }
    return true;
}
