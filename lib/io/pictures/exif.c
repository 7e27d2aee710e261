// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/exif.h"

#include <stdbool.h>

enum { ORIENTATION_TAG = 0x112, TYPE_LONG = 4, ENTRY_BYTES = 12 };

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool big_endian;
} tiff_data;

/// 0 beyond the end.
static uint32_t number_at(const tiff_data *tiff, uint64_t offset, int count)
{
    if (offset + count > tiff->size)
        return 0;
    uint32_t value = 0;
    for (int i = 0; i < count; i++)
        value = value << 8 | tiff->bytes[offset + (tiff->big_endian ? i : count - 1 - i)];
    return value;
}

int sc_exif_orientation(const uint8_t *tiff, size_t size)
{
    const tiff_data data = {tiff, size, size > 0 && tiff[0] == 'M'};
    if (number_at(&data, 2, 2) != 42)
        return 1;
    const uint64_t directory = number_at(&data, 4, 4);
    const uint32_t entries = number_at(&data, directory, 2);
    for (uint32_t i = 0; i < entries; i++) {
        const uint64_t entry = directory + 2 + (uint64_t)ENTRY_BYTES * i;
        if (number_at(&data, entry, 2) != ORIENTATION_TAG)
            continue;
        const int bytes = number_at(&data, entry + 2, 2) == TYPE_LONG ? 4 : 2;
        const uint32_t orientation = number_at(&data, entry + 8, bytes);
        return orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
    }
    return 1;
}
