// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/choice.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char *name_at(const void *table, size_t index, size_t entry_size)
{
    return *(const char *const *)((const char *)table + index * entry_size);
}

static bool same_name(const char *typed, const char *name)
{
    static const char separators[] = " -_";
    for (;; typed++, name++) {
        typed += strspn(typed, separators);
        name += strspn(name, separators);
        if (!*typed || !*name)
            return *typed == *name;
        if (strncasecmp(typed, name, 1) != 0)
            return false;
    }
}

int sc_choose(const char *what, const char *name, const void *table, size_t count,
              size_t entry_size, sc_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (same_name(name, name_at(table, i, entry_size)))
            return (int)i;

    char choices[1024] = "";
    size_t length = 0;
    for (size_t i = 0; i < count && length < sizeof choices; i++)
        length += snprintf(choices + length, sizeof choices - length, "%s%s", i ? ", " : "",
                           name_at(table, i, entry_size));
    sc_fail(error, "unknown %s '%.80s'; choose from %s", what, name, choices);
    return -1;
}
