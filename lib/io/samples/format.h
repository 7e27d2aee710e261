// SPDX-License-Identifier: GPL-3.0-or-later
// How a file stores its samples. In memory a sample is one float, or two if it is complex, and full
// scale is 1.
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef enum { SC_PCM_FLOAT, SC_PCM_SIGNED, SC_PCM_UNSIGNED } sc_pcm_type;

/// How one number is stored.
typedef struct {
    sc_pcm_type type;
    int bytes; ///< 1 to 4; for a float, 4 or 8
    bool big_endian;
    /// Full scale is a power of two and zero is a whole number, as in WAV. Otherwise the range is
    /// symmetrical, as radios have it: 127 for a signed byte, 127.5 about 127.5 for an unsigned
    /// one.
    bool power_of_two;
} sc_pcm;

typedef struct {
    const char *name;
    int floats; ///< in a sample: 1, or 2 for I and Q
    sc_pcm pcm;
} sc_sample_format;

/// f32, s16, u16, s8 or u8; for complex samples cf32, cs16, cu16, cs8 or cu8. NULL gives the first.
const sc_sample_format *sc_sample_format_find(const char *name, bool complex_samples,
                                              sc_error *error);

/// Any of those, real or complex.
const sc_sample_format *sc_sample_format_named(const char *name, sc_error *error);

/// The format that the path's extension stands for, or NULL.
const sc_sample_format *sc_sample_format_of_path(const char *path);

/// The format that stores each number as `format` does, and is real or complex as asked.
const sc_sample_format *sc_sample_format_like(const sc_sample_format *format, bool complex_samples);

/// Turns `count` stored numbers into finite floats: any other becomes 0. `bytes` must be aligned
/// as a double is, and is spoiled.
void sc_pcm_widen(sc_pcm pcm, void *bytes, size_t count, float *floats);

/// For the formats that have a name. Whole numbers clip at full scale.
void sc_pcm_narrow(sc_pcm pcm, const float *floats, size_t count, void *bytes);
