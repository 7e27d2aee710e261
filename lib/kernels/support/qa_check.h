// SPDX-License-Identifier: GPL-3.0-or-later
// What a kernel's check is written with. The check makes random arguments and calls the kernel.
// It is run for each version with the same seed, and must leave the same in every buffer.
#pragma once

#include "kernels/support/kernel.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct sc_check sc_check;

typedef struct sc_check_entry {
    const char *name;
    double tolerance;
    void (*use)(sc_version version);
    void (*run)(sc_check *check, size_t count);
    struct sc_check_entry *next;
    double least_ns[SC_VERSIONS + 1]; ///< of each version, and then of VOLK
} sc_check_entry;

void sc_check_register(sc_check_entry *entry);

/// Begins the check of a kernel, a function of `check` and of `count`, which goes from 0 up.
/// Floats may differ from the plain version's by `tolerance`, times their size if that is over 1,
/// and integers by `tolerance`.
#define SC_CHECK(kernel, tolerance)                                                                \
    static void kernel##_use(sc_version version)                                                   \
    {                                                                                              \
        (kernel) = kernel##_versions[version];                                                     \
    }                                                                                              \
    static void kernel##_check(sc_check *check, size_t count);                                     \
    __attribute__((constructor)) static void kernel##_register(void)                               \
    {                                                                                              \
        static sc_check_entry entry = {                                                            \
            #kernel, tolerance, kernel##_use, kernel##_check, NULL, {0}};                          \
        sc_check_register(&entry);                                                                 \
    }                                                                                              \
    static void kernel##_check(sc_check *check, size_t count)

/// Goes round the call of the kernel, which is repeated when it is timed.
#define SC_TIMED(...)                                                                              \
    for (long turn_ = sc_check_start(check, false); turn_ > 0 || sc_check_stop(check); turn_--)    \
    __VA_ARGS__

/// Goes round the calls with which VOLK would do the same job. They are only timed.
#define SC_TIMED_VOLK(...)                                                                         \
    for (long turn_ = sc_check_start(check, true); turn_ > 0 || sc_check_stop(check); turn_--)     \
    __VA_ARGS__

long sc_check_start(sc_check *check, bool volk);
bool sc_check_stop(sc_check *check);

/// Buffers of random values between guard bytes, for input and output alike. Their alignment
/// varies, and they are freed after the check. Clear any padding that a kernel may write to.
float *sc_check_floats(sc_check *check, size_t count, float least, float most);
uint8_t *sc_check_bytes(sc_check *check, size_t count);
int16_t *sc_check_shorts(sc_check *check, size_t count, int least, int most);
uint32_t *sc_check_words(sc_check *check, size_t count);

/// A random argument. When the kernel is timed it is the middle of the range.
int sc_check_int(sc_check *check, int least, int most);
float sc_check_float(sc_check *check, float least, float most);

/// Has a value that the kernel returned compared too.
void sc_check_result(sc_check *check, double value);
