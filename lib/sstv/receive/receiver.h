// SPDX-License-Identifier: GPL-3.0-or-later
// The SSTV receiver: audio in, pictures out. The front end adds to one history of the baseband,
// which a sync separator and a line sampler read.
//
// Each picture comes as rough rows while it arrives, and then whole, finished, with its report.
// The finished picture may be of another mode than its rough rows: some differ only in length.
#pragma once

#include "picture/run.h"

typedef struct {
    double rate_hz;     ///< 8000 to 192000
    const char *mode;   ///< a mode's name; NULL or "auto" to find it from the signal
    bool full_range;    ///< take YUV levels to span 0 to 255
    bool restore;       ///< clean the finished picture
    bool combine;       ///< add each repeat of a picture to the receptions before it
    bool plain;         ///< do only what the old circuits did; this overrides the two above
    bool finished_only; ///< spare the work of the rough rows
    bool rough_only;    ///< spare the work of the finished picture
    bool studio_range;  ///< take them to span 16 to 235; with neither, the picture decides
    bool waits;         ///< the caller runs the final pass
} sc_receiver_options;

typedef struct sc_receiver sc_receiver;

/// Whether the options may have this mode.
bool sc_receiver_check_mode(const char *mode, sc_error *error);

sc_receiver *sc_receiver_create(const sc_receiver_options *options, sc_error *error);
void sc_receiver_destroy(sc_receiver *receiver);

/// Returns how many samples it took. It stops early when it has runs to give: read them all, and
/// write the rest.
size_t sc_receiver_write(sc_receiver *receiver, const float *samples, size_t count);

/// The input has ended: reading now gives what there is of the picture in progress. Samples may
/// be written again once reading has returned false.
void sc_receiver_finish(sc_receiver *receiver);

bool sc_receiver_read(sc_receiver *receiver, sc_run *run);

/// A receiver that `waits` neither takes nor gives while this is true. The final pass takes up to
/// some seconds, and may run on any thread if nothing else is called meanwhile.
bool sc_receiver_is_waiting(const sc_receiver *receiver);
void sc_receiver_run_final_pass(sc_receiver *receiver);

/// Takes a new mode, range, restore and combine. A new mode ends the picture in progress. The
/// rate and `plain` are those of creation.
bool sc_receiver_configure(sc_receiver *receiver, const sc_receiver_options *options,
                           sc_error *error);
