// SPDX-License-Identifier: GPL-3.0-or-later
// What a path says about itself.
#pragma once

#include "base/error.h"

/// Whether the path ends in this extension, in any case. `extension` includes the dot.
bool sc_path_ends_with(const char *path, const char *extension);

bool sc_path_is_folder(const char *path);

/// Makes the folder, and any that are missing above it.
bool sc_path_make_folder(const char *path, sc_error *error);
