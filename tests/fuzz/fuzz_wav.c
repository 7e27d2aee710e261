// SPDX-License-Identifier: GPL-3.0-or-later
#include "memory_input.h"

#include "io/samples/wav.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    enum { FRAMES = 7 };
    sc_input *input = memory_input(bytes, size);
    sc_sample_stream wav = {0};
    if (input && sc_wav_begin(&wav, input)) {
        float *samples = malloc(sizeof *samples * FRAMES * wav.channels);
        while (sc_sample_stream_read(&wav, input, samples, FRAMES) > 0) {
        }
        free(samples);
    }
    sc_input_close(input);
    return 0;
}
