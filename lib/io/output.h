// SPDX-License-Identifier: GPL-3.0-or-later
// A file that appears whole or not at all: it has no name until it is published.
// Standard output ("-"), a pipe or a device is simply written to.
#pragma once

#include "base/error.h"
#include "io/patience.h"

typedef struct sc_output sc_output;

sc_output *sc_output_open(const char *path, sc_error *error);

/// The same, but a wait for a pipe's reader fails when patience runs out, here and in any write.
sc_output *sc_output_open_patiently(const char *path, sc_patience patience, sc_error *error);

/// For sc_output_publish_new(): a file in the folder of `path`, whatever has that name now.
sc_output *sc_output_open_new(const char *path, sc_error *error);

/// What has not been published is thrown away.
void sc_output_close(sc_output *output);

bool sc_output_write(sc_output *output, const void *bytes, size_t size, sc_error *error);

/// For a library that does its own writing. It stays the output's.
int sc_output_descriptor(const sc_output *output);

/// Puts the file on the disk under its name, in place of any other. It may be written on.
bool sc_output_publish(sc_output *output, sc_error *error);

/// Publishes under another name in the same folder, unless a file has it: then `taken` is set.
bool sc_output_publish_new(sc_output *output, const char *path, bool *taken, sc_error *error);

/// write(), until all is written. On failure errno says why.
bool sc_write_all(int descriptor, const void *bytes, size_t size);
