// SPDX-License-Identifier: GPL-3.0-or-later
#include "memory_input.h"

#include "io/samples/sigmf.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/// What is accepted must stay in its folder, and be a format in which any bytes can be read.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    sc_error error;
    sc_sigmf sigmf;
    sc_input *input = memory_input(bytes, size);
    if (input && sc_sigmf_read(input, &sigmf, &error) && sc_input_rewind(input, &error) >= 0) {
        float samples[2 * 9];
        if (strchr(sigmf.dataset, '/') ||
            sc_sample_stream_read(&sigmf.stream, input, samples, 9) > 9)
            abort();
    }
    sc_input_close(input);
    return 0;
}
