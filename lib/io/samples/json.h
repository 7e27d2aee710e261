// SPDX-License-Identifier: GPL-3.0-or-later
// Values looked up in JSON text, where they stand. No tree is built.
#pragma once

#include "base/error.h"

/// The start of a value in text that sc_json_parse() has passed. NULL is a value that is not there,
/// and every function takes it.
typedef const char *sc_json;

/// Checks the whole text, which ends at a zero byte. If it is wrong, `line` says where.
sc_json sc_json_parse(const char *text, int *line);

sc_json sc_json_member(sc_json object, const char *key);
sc_json sc_json_first(sc_json array);

/// NaN if it is not a number.
double sc_json_number(sc_json value);

/// False if it is not a string, or does not fit.
bool sc_json_text(sc_json value, char *text, size_t room);
