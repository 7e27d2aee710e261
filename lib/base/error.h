// SPDX-License-Identifier: GPL-3.0-or-later
// How the core reports a failure: one line for the user, which the caller prints or throws.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char text[2048];
} sc_error;

/// Fills `error` (which may be NULL) and returns false. Control characters become '?', so that
/// a user's text cannot break the line.
bool sc_fail(sc_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/// Whether `value` lies in [least, most]. NaN does not. `unit` may be "".
bool sc_check_range(const char *what, double value, double least, double most, const char *unit,
                    sc_error *error);

/// Zeroed memory for free(), or NULL and an error.
void *sc_allocate(size_t count, size_t size, sc_error *error);

/// A copy for free(), or NULL and an error.
char *sc_copy_text(const char *text, sc_error *error);
