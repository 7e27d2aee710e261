// SPDX-License-Identifier: GPL-3.0-or-later
// A sync pulse generator, free-running or genlocked to composite video with no delay.
#pragma once

#include "base/error.h"

enum { SC_MOST_SYNC_SIGNALS = 8 };

typedef struct {
    const char *standard;
    double rate_hz;
    const char *const *signals; ///< the name of each output: see sync_signals.c
    size_t signal_count;
    bool genlock;
} sc_tv_sync_generator_options;

typedef struct sc_tv_sync_generator sc_tv_sync_generator;

sc_tv_sync_generator *sc_tv_sync_generator_create(const sc_tv_sync_generator_options *options,
                                                  sc_error *error);
void sc_tv_sync_generator_destroy(sc_tv_sync_generator *generator);

/// Writes `count` samples of each signal. `reference` is read only under genlock.
void sc_tv_sync_generator_run(sc_tv_sync_generator *generator, const float *reference,
                              float *const *outputs, size_t count);
