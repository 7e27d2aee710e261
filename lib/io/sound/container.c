// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/container.h"

#include <string.h>

sc_container sc_container_named(const uint8_t *bytes, size_t size)
{
    if (!bytes || size < SC_CONTAINER_HEAD_BYTES)
        return SC_NO_CONTAINER;
    if (memcmp(bytes, "OggS\0\2", 6) == 0) // version 0, and a stream's first page
        return SC_CONTAINER_OGG;
    // The first block is STREAMINFO, which has 34 bytes.
    if (memcmp(bytes, "fLaC", 4) == 0 && (bytes[4] & 0x7F) == 0 &&
        memcmp(bytes + 5, "\0\0\42", 3) == 0)
        return SC_CONTAINER_FLAC;
    if (memcmp(bytes, "FORM", 4) == 0 && memcmp(bytes + 8, "AIF", 3) == 0)
        return SC_CONTAINER_AIFF;
    if (memcmp(bytes, "RIFF", 4) == 0 && memcmp(bytes + 8, "WAVE", 4) == 0)
        return SC_CONTAINER_WAV;
    if (memcmp(bytes, "\0\0\0", 3) == 0 && memcmp(bytes + 4, "ftyp", 4) == 0)
        return SC_CONTAINER_MP4;
    return SC_NO_CONTAINER;
}
