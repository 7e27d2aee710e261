// SPDX-License-Identifier: GPL-3.0-or-later
// The slow-scan modes, as data. A frame is one cycle of segments, sent again and again.
#pragma once

#include "base/error.h"
#include "sstv/planes.h"

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    SC_SSTV_SYNC, ///< the line pulse, at the band's sync level
    SC_SSTV_TONE, ///< a porch or a separator
    SC_SSTV_HOLD, ///< the last pixel's tone goes on
    SC_SSTV_SCAN, ///< one row of one plane
} sc_sstv_segment_kind;

typedef struct {
    sc_sstv_segment_kind kind;
    double ms;
    double hz;           ///< of a tone
    sc_sstv_plane plane; ///< of a scan
    int first_row;       ///< of a scan, counted within the cycle
    int rows;            ///< of a scan: 2 where it carries the mean of two rows
} sc_sstv_segment;

/// The three levels are frequencies in Hz or, where there is an AM carrier, its amplitudes.
typedef struct {
    double sync;
    double black;
    double white;
    double am_carrier_hz; ///< 0 for FM
} sc_sstv_band;

typedef enum {
    SC_SSTV_NO_HEADER,
    SC_SSTV_VIS,      ///< an 8-bit code, parity included
    SC_SSTV_LONG_VIS, ///< a 16-bit code
    SC_SSTV_NARROW,   ///< a 6-bit code among FSK symbols
    SC_SSTV_AVT,      ///< an 8-bit VIS three times, then a countdown
    SC_SSTV_PHASING,  ///< fax: a start tone, then white lines; neither names the mode
} sc_sstv_header_kind;

typedef struct {
    const char *name;
    sc_sstv_header_kind header;
    unsigned code;
    unsigned other_codes[2]; ///< that some programs send; 0 where there is none
    int width;
    int height;
    /// Even rows, one black line with a second frame pulse from its middle, then odd rows.
    bool interlaced;
    double aspect; ///< width over height, as the picture is shown
    const sc_sstv_band *band;
    const sc_sstv_segment *segments;
    int segment_count;
    int rows_per_cycle;
    double lead_sync_ms;   ///< sync before the first cycle, and after the header if there is one
    double frame_pulse_ms; ///< sync that replaces the start of the first cycle
} sc_sstv_mode;

#define SC_SSTV_MODE_COUNT 56
#define SC_SSTV_VARIANT_COUNT 2
#define SC_SSTV_RARE_COUNT 6
#define SC_SSTV_DIALECT_COUNT 5
#define SC_SSTV_RECEIVED_COUNT (SC_SSTV_MODE_COUNT + SC_SSTV_RARE_COUNT)

/// Those that are sent and received.
extern const sc_sstv_mode sc_sstv_modes[SC_SSTV_MODE_COUNT];

/// Modes whose timing is known from one program only: received, and never sent.
extern const sc_sstv_mode sc_sstv_rare_modes[SC_SSTV_RARE_COUNT];

/// Forms of a mode that are known by name only: a receiver does not look for them unasked.
extern const sc_sstv_mode sc_sstv_variants[SC_SSTV_VARIANT_COUNT];

/// Modes as some other programs send them: received under the same name, and never sent.
extern const sc_sstv_mode sc_sstv_dialects[SC_SSTV_DIALECT_COUNT];

/// The modes that a receiver looks for, from 0 to SC_SSTV_RECEIVED_COUNT - 1: the rare ones last.
const sc_sstv_mode *sc_sstv_received_mode(int index);

/// A mode or variant that can be sent, in any letter case. Otherwise NULL, and an error that lists
/// the modes.
const sc_sstv_mode *sc_sstv_mode_named(const char *name, sc_error *error);

/// The same, for any that can be received.
const sc_sstv_mode *sc_sstv_received_mode_named(const char *name, sc_error *error);

/// The mode that a header announces, or NULL. SC_SSTV_VIS finds the AVT modes too.
const sc_sstv_mode *sc_sstv_mode_with_code(sc_sstv_header_kind header, unsigned code);

/// The mode's dialect, or NULL.
const sc_sstv_mode *sc_sstv_mode_dialect(const sc_sstv_mode *mode);

sc_sstv_colour sc_sstv_mode_colour(const sc_sstv_mode *mode);

/// From the start of a cycle to the start of one of its segments.
double sc_sstv_segment_start_ms(const sc_sstv_mode *mode, int segment);

/// The first segment of this kind at or after `from`, or -1. Robot 36 has two syncs, AVT none.
int sc_sstv_find_segment(const sc_sstv_mode *mode, sc_sstv_segment_kind kind, int from);

double sc_sstv_cycle_ms(const sc_sstv_mode *mode);
int sc_sstv_cycle_count(const sc_sstv_mode *mode);

/// The first picture row that a cycle carries, or -1 for the line between interlaced fields.
int sc_sstv_cycle_row(const sc_sstv_mode *mode, int cycle);

/// The lead sync and all the cycles, without the header.
double sc_sstv_frame_ms(const sc_sstv_mode *mode);

static inline sc_raster sc_sstv_mode_raster(const sc_sstv_mode *mode)
{
    const sc_raster raster = {mode->width, mode->height, mode->aspect};
    return raster;
}
