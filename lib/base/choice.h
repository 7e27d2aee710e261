// SPDX-License-Identifier: GPL-3.0-or-later
// Looking a user's word up in a table.
#pragma once

#include "base/error.h"

#define SC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/// The index of the entry called `name`, or -1 and an error that lists the choices. Case, spaces,
/// hyphens and underscores do not count: people write "PD-120" and "Martin 1".
/// An entry is a name (`const char *`), or a struct that starts with one.
int sc_choose(const char *what, const char *name, const void *table, size_t count,
              size_t entry_size, sc_error *error);

#define SC_CHOOSE(what, name, table, error)                                                        \
    sc_choose(what, name, table, SC_COUNT(table), sizeof((table)[0]), error)
