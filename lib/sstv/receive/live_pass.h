// SPDX-License-Identifier: GPL-3.0-or-later
// Draws rough rows, each as soon as its line is in.
#pragma once

#include "sstv/planes.h"
#include "sstv/receive/sync/time_base.h"

typedef struct sc_live_pass sc_live_pass;

typedef struct {
    int first, count;
    double snr_db;
} sc_drawn_rows;

/// Takes the memory for the largest mode at once, so that a rough picture can always be drawn. A
/// `plain` one has no regard for noise.
sc_live_pass *sc_live_pass_create(bool plain, sc_error *error);
void sc_live_pass_destroy(sc_live_pass *pass);

void sc_live_pass_begin(sc_live_pass *pass, const sc_sstv_mode *mode);

/// Paints into the whole `picture` the rows that this line completes, which may be none.
sc_drawn_rows sc_live_pass_draw(sc_live_pass *pass, const sc_baseband *signal,
                                const sc_time_base *base, int line, sc_sstv_range range,
                                sc_pixel *picture);
