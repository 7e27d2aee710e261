// SPDX-License-Identifier: GPL-3.0-or-later
// Looking a user's word up in a table.
#pragma once

#include "base/error.h"

#define SC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/// The index of the entry called `name`, in any case; or -1 and an error that lists the choices.
/// An entry is a name (`const char *`), or a struct that starts with one.
int sc_choose(const char *what, const char *name, const void *table, size_t count,
              size_t entry_size, sc_error *error);

#define SC_CHOOSE(what, name, table, error)                                                        \
    sc_choose(what, name, table, SC_COUNT(table), sizeof((table)[0]), error)
