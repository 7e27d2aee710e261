// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/exif.h"

#include <stdbool.h>
#include <string.h>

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

int sc_webp_orientation(const uint8_t *file, size_t size)
{
    static const char label[6] = "Exif\0"; // which some programs keep from a JPEG
    const tiff_data riff = {file, size, false};
    for (uint64_t at = 12, length; at + 8 + sizeof label <= size; at += 8 + length + length % 2) {
        length = number_at(&riff, at + 4, 4);
        if (memcmp(file + at, "EXIF", 4) != 0)
            continue;
        at += 8 + (memcmp(file + at + 8, label, sizeof label) == 0 ? sizeof label : 0);
        return sc_exif_orientation(file + at, size - (size_t)at);
    }
    return 1;
}
