// SPDX-License-Identifier: GPL-3.0-or-later
// What a path says about itself.
#pragma once

#include "base/error.h"

/// Whether the path ends in this extension, in any case. `extension` includes the dot.
bool sc_path_ends_with(const char *path, const char *extension);

bool sc_path_is_folder(const char *path);

/// Whether it is standard output ("-"), a pipe or a device, which is written to and not replaced.
bool sc_path_is_stream(const char *path);

/// Whether both lead to one ordinary file.
bool sc_path_is_same_file(const char *one, const char *other);

/// Makes the folder, and any that are missing above it.
bool sc_path_make_folder(const char *path, sc_error *error);
