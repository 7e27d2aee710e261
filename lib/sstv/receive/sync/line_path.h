// SPDX-License-Identifier: GPL-3.0-or-later
// The likeliest course of the sync pulses through a picture. The evidence is laid out in rows of
// one line period, and a Viterbi search finds the path down them: it bends a little for a wavering
// clock, and jumps, at a price, where samples were lost. Positions and periods are in cells.
#pragma once

#include "sstv/receive/sync/sync_evidence.h"

typedef struct {
    double cell;
    float score;
    float cost; ///< of the bend or jump that led here
    bool heard; ///< it lies in a stretch of lines that together are surely a signal
} sc_path_step;

typedef struct sc_line_path sc_line_path;

sc_line_path *sc_line_path_create(sc_error *error);
void sc_line_path_destroy(sc_line_path *path);

/// An `anchored` path is known to start in the middle of its first row.
void sc_line_path_start(sc_line_path *path, double period, bool anchored);

/// Room for `count` more scores, which the caller fills; NULL if the path is full.
float *sc_line_path_extend(sc_line_path *path, int count);

int sc_line_path_cells(const sc_line_path *path);
int sc_line_path_rows(const sc_line_path *path);

/// An `uneven` path may move by up to half of SC_LONGEST_PAUSE in every row, at a flat price.
void sc_line_path_set_period(sc_line_path *path, double period, bool uneven);

/// The score of the best path so far, less its prices.
double sc_line_path_total(sc_line_path *path);

/// Finds the period at which the latest rows line up best, and returns their total score.
double sc_line_path_search_period(const sc_line_path *path, double nominal, double tolerance,
                                  double *period);

/// One step for each row, good until the next call.
const sc_path_step *sc_line_path_trace(sc_line_path *path);
