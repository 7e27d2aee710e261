// SPDX-License-Identifier: GPL-3.0-or-later
// .tti pages, and with no name to go by, plain text and binary images too.
#include "teletext_pages.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_pages("page", bytes, size);
    return 0;
}
