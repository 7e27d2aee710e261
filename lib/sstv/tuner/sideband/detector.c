// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/sideband/detector.h"

#include "dsp/shaped_fir.h"

#include <math.h>
#include <stdlib.h>

#define AUDIO_RMS 0.2
/// The gain rises so slowly that a fade stays a fade, which the receiver can allow for.
#define RECOVERY_DB_PER_S 1.0
/// Until it is this far too low, as after a crash of static.
#define DEEPEST_FADE_DB 30.0

enum { BLOCK = SC_WINDOW_BLOCK };

struct sc_sideband_detector {
    sc_transforms *transforms;
    sc_window block;
    float filter[BLOCK / 2 + 1];
    double level; ///< the input's RMS that gives AUDIO_RMS
};

sc_sideband_detector *sc_sideband_detector_create(sc_transforms *transforms, sc_error *error)
{
    sc_sideband_detector *detector = sc_allocate(1, sizeof *detector, error);
    if (!detector)
        return NULL;
    detector->transforms = transforms;
    for (int bin = 0; bin <= BLOCK / 2; bin++) {
        const double hz = bin * SC_BLOCK_BIN_HZ;
        detector->filter[bin] =
            (float)(sc_response_edge(hz, 300, 150) * sc_response_edge(hz, 3200, 3500) / BLOCK);
    }
    return detector;
}

void sc_sideband_detector_destroy(sc_sideband_detector *detector)
{
    free(detector);
}

void sc_sideband_detector_run(sc_sideband_detector *detector, const sc_window *window,
                              double amplitude, sc_chirp carrier, double turns, int side,
                              float *audio)
{
    float *re = detector->block.i, *im = detector->block.q;
    sc_window_mix(window, carrier, NULL, BLOCK, &detector->block);
    sc_transform(detector->transforms, re, im, BLOCK);
    sc_block_shape(re, im, detector->filter);
    const int unwanted = side > 0 ? BLOCK / 2 : 0;
    for (int bin = unwanted; bin < unwanted + BLOCK / 2; bin++)
        re[bin] = im[bin] = 0;
    sc_transform_back(detector->transforms, re, im, BLOCK);

    const float c = (float)cos(2 * M_PI * turns), s = (float)sin(2 * M_PI * turns);
    float energy = 0;
#pragma omp simd reduction(+ : energy)
    for (int n = 0; n < BLOCK; n++) {
        audio[n] = re[n] * c + im[n] * s;
        energy += audio[n] * audio[n];
    }
    const double rms = amplitude * sqrtf(energy / BLOCK) + 1e-30;
    const double recovered = detector->level * pow(10, -RECOVERY_DB_PER_S * SC_HOP_S / 20);
    const double level = fmax(rms, fmin(recovered, rms * pow(10, DEEPEST_FADE_DB / 20)));
    // The gain glides across the hop, unless that would overload or hide the start of it.
    const double first_level = fmin(fmax(detector->level, level / 2), 2 * level);
    const float gain = (float)(AUDIO_RMS * amplitude / first_level);
    const float step = (float)(AUDIO_RMS * amplitude / level - gain) / SC_WINDOW_HOP;
    for (int n = 0; n < BLOCK; n++)
        audio[n] *= gain + step * (float)(n - SC_WINDOW_MARGIN);
    detector->level = level;
}
