// SPDX-License-Identifier: GPL-3.0-or-later
// What a path says about itself.
#pragma once

#include "base/error.h"

#include <limits.h>

/// Replaces a leading ~ or ~user with that home folder, as a shell does. Whatever in lib/io takes a
/// path does this itself. Fails only if the path is too long.
bool sc_path_expand(const char *path, char expanded[PATH_MAX], sc_error *error);

/// Whether the path ends in this extension, in any case. `extension` includes the dot.
bool sc_path_ends_with(const char *path, const char *extension);

bool sc_path_is_folder(const char *path);

/// Whether it is standard output ("-"), a pipe or a device, which is written to and not replaced.
bool sc_path_is_stream(const char *path);

/// Whether it is standard input or a pipe, whose first bytes may be long in coming.
bool sc_path_may_wait(const char *path);

bool sc_path_exists(const char *path);

/// Whether both lead to one ordinary file.
bool sc_path_is_same_file(const char *one, const char *other);

/// Makes the folder, and any that are missing above it.
bool sc_path_make_folder(const char *path, sc_error *error);
