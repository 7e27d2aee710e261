// SPDX-License-Identifier: GPL-3.0-or-later
// Waiting on a pipe whose other end is idle, for a caller that must be able to give up.
#pragma once

#include <stdbool.h>

/// All zero waits for ever.
typedef struct {
    /// Asked several times a second, with the time since anything moved.
    bool (*exhausted)(void *context, double waited_s);
    void *context;
} sc_patience;

/// Waits for poll()'s `events`. False, with errno ECANCELED, if patience runs out first.
bool sc_patience_wait(sc_patience patience, int descriptor, short events);

/// open(), which for a named pipe would wait for the other end. Unless patience is endless, the
/// descriptor does not block.
int sc_patience_open(sc_patience patience, const char *path, int flags);
