// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/exif.h"

#include <stdbool.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const bool webp = size > 0 && bytes[0] == 'R';
    const int orientation = (webp ? sc_webp_orientation : sc_exif_orientation)(bytes, size);
    if (orientation < 1 || orientation > 8)
        abort();
    return 0;
}
