// SPDX-License-Identifier: GPL-3.0-or-later
// The composite video standards, after ITU-R BT.470.
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/// Chroma is U sin + V cos of the subcarrier.
#define SC_U_PER_B_MINUS_Y 0.493f
#define SC_V_PER_R_MINUS_Y 0.877f

#define SC_TV_ASPECT (4.0 / 3.0)
#define SC_TV_MAX_RATE_HZ 200e6

typedef enum { SC_TV_MONO, SC_TV_PAL, SC_TV_NTSC, SC_TV_SECAM } sc_tv_colour;

/// What the standards of one family, 625 or 525 lines, have in common.
/// Times count from the half-height point of the line sync's leading edge.
typedef struct {
    double sync_us;
    double equalising_us;
    double broad_us;
    double edge_us; ///< 10 to 90 %
    double picture_start_us;
    double picture_us;
    int field_pulses; ///< in each group: equalising, broad, equalising
    int first_broad;  ///< half lines from the start of line 1 to the first broad pulse
    int blank_lines;  ///< before the first line that may carry picture
    int field_rows;   ///< picture rows in one field
    bool half_lines;  ///< an interlaced picture starts and ends with half a line
    float sync_v;     ///< blanking is at 0
    float black_v;
    float white_v;
    double video_hz;      ///< the nominal bandwidth
    double emphasis_a_db; ///< CCIR 405 is 10 log((1 + C f^2) / (1 + B f^2)) - A, f in MHz
    double emphasis_b;
    double emphasis_c;
} sc_tv_family;

typedef struct {
    const char *name;
    const sc_tv_family *family;
    double line_hz;
    int lines; ///< in a frame of two fields: odd if interlaced, even if progressive
    int width; ///< the raster; both fields of a progressive frame show the same rows
    int height;
    sc_tv_colour colour;
    double subcarrier_hz;  ///< SECAM: midway between the two rest frequencies
    double burst_start_us; ///< SECAM: where the rest frequency starts
    int burst_cycles;
    float burst_vpp;
    const char *system; ///< the AM system that usually carries it
} sc_tv_standard;

extern const sc_tv_standard sc_tv_standards[];
extern const size_t sc_tv_standard_count;

/// NULL, with the valid names in the error, if there is no such standard.
const sc_tv_standard *sc_tv_standard_find(const char *name, sc_error *error);

static inline bool sc_tv_interlaced(const sc_tv_standard *standard)
{
    return standard->lines % 2 == 1;
}

/// Whether both are of 625 lines, or both of 525, interlaced or not.
static inline bool sc_tv_same_lines(const sc_tv_standard *a, const sc_tv_standard *b)
{
    return a->family->field_rows == b->family->field_rows;
}

static inline bool sc_tv_same_colour(const sc_tv_standard *a, const sc_tv_standard *b)
{
    return a->colour == b->colour && a->subcarrier_hz == b->subcarrier_hz;
}

static inline double sc_tv_frame_hz(const sc_tv_standard *standard)
{
    return standard->line_hz / standard->lines;
}

static inline double sc_tv_half_line_us(const sc_tv_standard *standard)
{
    return 0.5e6 / standard->line_hz;
}

/// For PAL and NTSC.
static inline double sc_tv_burst_us(const sc_tv_standard *standard)
{
    return 1e6 * standard->burst_cycles / standard->subcarrier_hz;
}

/// Rounds a limit up to a tenth of a megahertz, so that a message can give it exactly.
double sc_tv_round_up_hz(double hz);

/// The least sample rate that holds the standard, colour included.
double sc_tv_least_rate_hz(const sc_tv_standard *standard);

/// False, naming the least rate that would do, if rate_hz cannot hold the standard. NULL stands
/// for whichever needs least.
bool sc_tv_check_rate(const sc_tv_standard *standard, double rate_hz, sc_error *error);

/// SECAM sends one colour difference a line, as frequency.
typedef struct {
    double red_rest_hz;
    double blue_rest_hz;
    double red_hz_per_unit;  ///< of R - Y
    double blue_hz_per_unit; ///< of B - Y
    double lowest_hz;
    double highest_hz;
    double emphasis_zero_hz; ///< (1 + jf/zero) / (1 + jf/pole), before the modulator
    double emphasis_pole_hz;
    double bell_hz; ///< level (1 + j zero_q F) / (1 + j pole_q F), F = f/bell - bell/f, after it
    double bell_zero_q;
    double bell_pole_q;
    double bell_level; ///< peak, as a part of the range from black to white
} sc_secam_figures;

extern const sc_secam_figures sc_secam;
