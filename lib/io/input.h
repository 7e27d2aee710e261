// SPDX-License-Identifier: GPL-3.0-or-later
// A file, a pipe or standard input, whose first bytes tell what it holds. Names are not trusted.
#pragma once

#include "base/error.h"
#include "io/patience.h"

#include <stdint.h>

/// The outcome of asking a reader for more.
typedef enum { SC_READ_OK, SC_READ_END, SC_READ_FAILED } sc_read;

typedef struct sc_input sc_input;

/// "-" is standard input. A missing or empty file, or a folder, is an error.
sc_input *sc_input_open(const char *path, sc_error *error);

/// The same, but a wait for a pipe fails when patience runs out, here and in any later read.
sc_input *sc_input_open_patiently(const char *path, sc_patience patience, sc_error *error);

/// Takes over an open descriptor, even if it fails.
sc_input *sc_input_adopt(int descriptor, const char *name, sc_patience patience, sc_error *error);
void sc_input_close(sc_input *input);

sc_patience sc_input_patience(const sc_input *input);

/// For messages.
const char *sc_input_name(const sc_input *input);

/// Whether `magic` stands at `offset`, which with its length must be within the first 16 bytes.
bool sc_input_has(const sc_input *input, size_t offset, const char *magic);

/// Gives fewer than `size` bytes only at the end, after a fault, or when a signal interrupts.
size_t sc_input_read(sc_input *input, void *bytes, size_t size);

/// Shows up to `size` bytes, 1 MB at most, which the next read will still give.
size_t sc_input_peek(sc_input *input, size_t size, const uint8_t **bytes);

/// False if the input ends first.
bool sc_input_skip(sc_input *input, uint64_t size);

/// Whether a read has met the end, and not just been interrupted.
bool sc_input_ended(const sc_input *input);

/// Makes this the end, whatever follows.
void sc_input_finish(sc_input *input);

/// Has sc_input_failed() give this reason, which must last, for a fault in what was read.
void sc_input_spoil(sc_input *input, const char *reason);

/// Whether a read has met a fault, such as a bad disk. The end of the input is none.
bool sc_input_failed(const sc_input *input, sc_error *error);

/// The fraction read so far, or NaN for a pipe.
double sc_input_progress(const sc_input *input);

/// Goes back to the start, and returns a descriptor that can seek and stays the input's; or -1.
/// A pipe is first copied to a temporary file, which works until 1 MB of it has been read.
int sc_input_rewind(sc_input *input, sc_error *error);
