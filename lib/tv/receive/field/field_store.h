// SPDX-License-Identifier: GPL-3.0-or-later
// Keeps received lines until it is known which field they belong to, and that field has ended.
// So lines that came before the first field sync still find their rows.
#pragma once

#include "tv/receive/field/field.h"

typedef struct sc_field_store sc_field_store;

sc_field_store *sc_field_store_create(double rate_hz, sc_error *error);
void sc_field_store_destroy(sc_field_store *store);

/// Copies a line, once _read() has returned false. One that has jumped replaces those held.
void sc_field_store_write(sc_field_store *store, const sc_locked_line *line);

/// Gives the oldest field that is ready, with `raster`, `place` and `number` put right on every
/// line. If `ending`, whatever is held is ready. It is good until the next call.
bool sc_field_store_read(sc_field_store *store, bool ending, sc_tv_field *field);

/// The picture row of a line that _read() gave, or -1.
int sc_field_row(const sc_locked_line *line);

/// Whether no later line of its field has a row.
bool sc_field_ends_at(sc_field_place place);
