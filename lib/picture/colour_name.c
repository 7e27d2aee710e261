// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/colour_name.h"

#include "base/choice.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    uint32_t rgb;
} colours[] = {
    {"white", 0xFFFFFF}, {"yellow", 0xFFFF00},  {"cyan", 0x00FFFF},
    {"green", 0x00FF00}, {"magenta", 0xFF00FF}, {"orange", 0xFF9000},
    {"red", 0xFF0000},   {"blue", 0x0000FF},    {"black", 0x000000},
};

bool sc_colour_find(const char *name, sc_pixel *colour, sc_error *error)
{
    uint32_t rgb;
    if (name[0] == '#' && strlen(name) == 7 && strspn(name + 1, "0123456789abcdefABCDEF") == 6) {
        rgb = (uint32_t)strtoul(name + 1, NULL, 16);
    } else {
        sc_error unknown;
        const int index = SC_CHOOSE("colour", name, colours, &unknown);
        if (index < 0)
            return sc_fail(error, "%s, or write #rrggbb", unknown.text);
        rgb = colours[index].rgb;
    }
    *colour = (sc_pixel){rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF, 255};
    return true;
}
