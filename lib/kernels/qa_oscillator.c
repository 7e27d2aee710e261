// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/oscillator.h"
#include "kernels/support/qa_check.h"

#include <volk/volk.h>

SC_CHECK(sc_oscillator_steady, 1e-6)
{
    float *cosine = sc_check_floats(check, count, -3, 3),
          *sine = sc_check_floats(check, count, -3, 3);
    const uint32_t *start = sc_check_words(check, 2);
    SC_TIMED(sc_oscillator_steady(start[0], start[1], cosine, sine, count));

    const float *angles = sc_check_floats(check, count, -3, 3);
    SC_TIMED_VOLK(volk_32f_cos_32f(cosine, angles, count), volk_32f_sin_32f(sine, angles, count));
}

SC_CHECK(sc_oscillator_tone, 1e-6)
{
    float *out = sc_check_floats(check, count, 0, 0);
    const uint32_t *start = sc_check_words(check, 2);
    SC_TIMED(sc_oscillator_tone(start[0], start[1], 0.7f, out, count));

    const float *angles = sc_check_floats(check, count, -3, 3);
    SC_TIMED_VOLK(volk_32f_sin_32f(out, angles, count));
}

SC_CHECK(sc_oscillator_advance, 0)
{
    const float *turns = sc_check_floats(check, count, -0.499f, 0.499f);
    uint32_t *phases = sc_check_words(check, count), *phase = sc_check_words(check, 1);
    SC_TIMED(*phase = sc_oscillator_advance(*phase, turns, phases, count));
}

SC_CHECK(sc_oscillator_sine, 1e-6)
{
    const uint32_t *phases = sc_check_words(check, count);
    float *out = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_oscillator_sine(phases, 0.7f, out, count));

    const float *angles = sc_check_floats(check, count, -3, 3);
    SC_TIMED_VOLK(volk_32f_sin_32f(out, angles, count));
}

SC_CHECK(sc_oscillator_complex, 1e-6)
{
    const uint32_t *phases = sc_check_words(check, count);
    float *out = sc_check_floats(check, 2 * count, 0, 0);
    SC_TIMED(sc_oscillator_complex(phases, 0.7f, out, count));
}

SC_CHECK(sc_oscillator_polar, 1e-6)
{
    const uint32_t *phases = sc_check_words(check, count);
    const float *amplitudes = sc_check_floats(check, count, 0, 1);
    float *re = sc_check_floats(check, count, 0, 0), *im = sc_check_floats(check, count, 0, 0);
    SC_TIMED(sc_oscillator_polar(phases, amplitudes, re, im, count));
}
