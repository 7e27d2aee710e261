// SPDX-License-Identifier: GPL-3.0-or-later
// Presents a fuzzer's bytes as a file.
#pragma once

#include "io/input.h"
#include "io/output.h"

#include <sys/mman.h>
#include <unistd.h>

static inline sc_input *memory_input(const uint8_t *bytes, size_t size)
{
    const int descriptor = memfd_create("fuzz", 0);
    sc_write_all(descriptor, bytes, size);
    lseek(descriptor, 0, SEEK_SET);
    return sc_input_adopt(descriptor, "the input", (sc_patience){0}, NULL);
}
