// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool sc_fail(sc_error *error, const char *format, ...)
{
    if (!error)
        return false;
    sc_error line; // apart from `error`, which an argument may quote
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    for (char *letter = line.text; *letter; letter++)
        if ((unsigned char)*letter < ' ' || *letter == 0x7F)
            *letter = '?';
    *error = line;
    return false;
}

bool sc_check_range(const char *what, double value, double least, double most, const char *unit,
                    sc_error *error)
{
    if (value >= least && value <= most)
        return true;
    const char *space = *unit ? " " : "";
    return sc_fail(error, "%s is %.10g%s%s; it must be from %.10g to %.10g%s%s", what, value, space,
                   unit, least, most, space, unit);
}

void *sc_allocate(size_t count, size_t size, sc_error *error)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        sc_fail(error, "out of memory: %.0f MB were needed",
                ceil((double)count * (double)size / 1e6));
    return memory;
}

char *sc_copy_text(const char *text, sc_error *error)
{
    const size_t size = strlen(text) + 1;
    char *copy = sc_allocate(size, 1, error);
    return copy ? memcpy(copy, text, size) : NULL;
}
