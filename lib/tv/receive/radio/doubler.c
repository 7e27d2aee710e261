// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/doubler.h"

#include "dsp/finite.h"
#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define EDGE 0.06 // of the lower rate

struct sc_tv_doubler {
    size_t floats, block, delay, plane;
    sc_shaped_fir *halfway;
    float *planes; // for each float of a sample: twice the delay, then a block
    float *between, *out;
};

static sc_response halfway_response(double hz, const void *context)
{
    (void)context;
    return (sc_response){sc_response_edge(hz, 0.5 - EDGE, 0.5), M_PI * hz};
}

sc_tv_doubler *sc_tv_doubler_create(size_t floats, size_t block, sc_error *error)
{
    sc_tv_doubler *doubler = sc_allocate(1, sizeof *doubler, error);
    if (!doubler)
        return NULL;
    *doubler = (sc_tv_doubler){.floats = floats, .block = block};
    doubler->halfway = sc_shaped_fir_create(halfway_response, NULL, 1, EDGE, error);
    doubler->delay = doubler->halfway ? sc_shaped_fir_delay(doubler->halfway) : 0;
    doubler->plane = 2 * doubler->delay + block + SC_CONVOLVE_SLACK;
    doubler->planes = sc_allocate(floats * doubler->plane, sizeof(float), error);
    doubler->between = sc_allocate(block, sizeof(float), error);
    doubler->out = sc_allocate(2 * floats * block, sizeof(float), error);
    if (doubler->halfway && doubler->planes && doubler->between && doubler->out)
        return doubler;
    sc_tv_doubler_destroy(doubler);
    return NULL;
}

void sc_tv_doubler_destroy(sc_tv_doubler *doubler)
{
    if (!doubler)
        return;
    sc_shaped_fir_destroy(doubler->halfway);
    free(doubler->planes);
    free(doubler->between);
    free(doubler->out);
    free(doubler);
}

float *sc_tv_doubler_run(sc_tv_doubler *doubler, const float *in)
{
    const size_t floats = doubler->floats, block = doubler->block, delay = doubler->delay;
    for (size_t k = 0; k < floats; k++) {
        float *plane = doubler->planes + k * doubler->plane;
        memmove(plane, plane + block, 2 * delay * sizeof(float));
        for (size_t n = 0; n < block; n++)
            plane[2 * delay + n] = sc_finite(in[floats * n + k]);
        sc_shaped_fir_run_alone(doubler->halfway, plane, doubler->between, block);
        for (size_t n = 0; n < block; n++) {
            doubler->out[floats * 2 * n + k] = plane[delay + n];
            doubler->out[floats * (2 * n + 1) + k] = doubler->between[n];
        }
    }
    return doubler->out;
}
