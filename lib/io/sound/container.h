// SPDX-License-Identifier: GPL-3.0-or-later
// Tells the first bytes of a sound file, wherever they stand: files may have been joined with cat.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { SC_CONTAINER_HEAD_BYTES = 12 };

typedef enum {
    SC_NO_CONTAINER,
    SC_CONTAINER_MP3, ///< has no name at its head, and is told by its frames
    SC_CONTAINER_OGG,
    SC_CONTAINER_FLAC,
    SC_CONTAINER_AIFF,
    SC_CONTAINER_WAV,
    SC_CONTAINER_MP4,
} sc_container;

/// The container whose name starts these bytes, which may be NULL.
sc_container sc_container_named(const uint8_t *bytes, size_t size);
