// SPDX-License-Identifier: GPL-3.0-or-later
#include "memory_input.h"

#include "io/pictures/y4m_reader.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    sc_error error;
    sc_input *input = memory_input(bytes, size);
    sc_y4m_reader *reader = input ? sc_y4m_reader_create(input, NULL, &error) : NULL;
    for (sc_run frame; reader && sc_y4m_reader_read(reader, &frame, &error) == SC_READ_OK;)
        if (!sc_run_check(&frame, &error))
            abort();
    sc_y4m_reader_destroy(reader);
    sc_input_close(input);
    return 0;
}
