// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/typed_text.h"

#include <string.h>

void sc_typed_text_unescape(const char *typed, char *text)
{
    while (*typed) {
        if (!strncmp(typed, "\\n", 2)) {
            *text++ = '\n';
            typed += 2;
        } else if (!strncmp(typed, "\\\\n", 3)) {
            *text++ = '\\';
            *text++ = 'n';
            typed += 3;
        } else {
            *text++ = *typed++;
        }
    }
    *text = 0;
}
