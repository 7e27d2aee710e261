// SPDX-License-Identifier: GPL-3.0-or-later
#include "memory_input.h"

#include "io/sound/parts.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static bool lies_within(sc_byte_range range, size_t size)
{
    return range.begin >= 0 && range.begin <= range.end && range.end <= (int64_t)size;
}

/// The parts must lie in the file, and come to an end.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    sc_input *input = memory_input(bytes, size);
    sc_sound_parts *parts =
        input ? sc_sound_parts_create(sc_input_rewind(input, NULL), NULL) : NULL;
    size_t count = 0;
    for (sc_sound_part part; parts && sc_sound_parts_next(parts, &part);)
        if (++count > size || !lies_within(part.headers, size) || !lies_within(part.body, size) ||
            part.prefix_bytes > sizeof part.prefix || !(part.span_s >= 0))
            abort();
    sc_sound_parts_destroy(parts);
    sc_input_close(input);
    return 0;
}
