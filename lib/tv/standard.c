// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/standard.h"

#include "base/choice.h"

#include <math.h>

#define LINE_625_HZ 15625.0
#define LINE_525_HZ (4.5e6 / 286)
#define LINE_525_MONO_HZ 15750.0
#define PAL_HZ 4433618.75
#define IRE (1.0f / 140)

// An equalising pulse needs a few samples, and colour needs some of its upper sideband.
#define LEAST_MONO_RATE_HZ 2e6
#define LEAST_CHROMA_HZ 0.5e6

static const sc_tv_family family_625 = {
    .sync_us = 4.7,
    .equalising_us = 2.35,
    .broad_us = 27.3,
    .edge_us = 0.2,
    .picture_start_us = 10.4,
    .picture_us = 52.0,
    .field_pulses = 5,
    .first_broad = 0,
    .blank_lines = 22,
    .field_rows = 288,
    .half_lines = true,
    .sync_v = -0.3f,
    .black_v = 0,
    .white_v = 0.7f,
    .video_hz = 5.0e6,
    .emphasis_a_db = 11,
    .emphasis_b = 0.4083,
    .emphasis_c = 10.21,
};

#define FAMILY_525(setup_ire)                                                                      \
    {                                                                                              \
        .sync_us = 4.7, .equalising_us = 2.3, .broad_us = 27.1, .edge_us = 0.2,                    \
        .picture_start_us = 9.2, .picture_us = 52.9, .field_pulses = 6, .first_broad = 6,          \
        .blank_lines = 22, .field_rows = 240, .half_lines = false, .sync_v = -40 * IRE,            \
        .black_v = (setup_ire)*IRE, .white_v = 100 * IRE, .video_hz = 4.2e6, .emphasis_a_db = 10,  \
        .emphasis_b = 1.306, .emphasis_c = 28.58,                                                  \
    }

static const sc_tv_family family_525 = FAMILY_525(7.5f), family_525_no_setup = FAMILY_525(0);

#define RASTER_625 .family = &family_625, .lines = 625, .width = 720, .height = 576
#define RASTER_624 .family = &family_625, .lines = 624, .width = 720, .height = 288
#define RASTER_525 .family = &family_525, .lines = 525, .width = 720, .height = 480
#define RASTER_524 .family = &family_525, .lines = 524, .width = 720, .height = 240
#define RASTER_525_NO_SETUP                                                                        \
    .family = &family_525_no_setup, .lines = 525, .width = 720, .height = 480
#define BURST_625(cycles) .burst_start_us = 5.6, .burst_cycles = (cycles), .burst_vpp = 0.3f
#define BURST_525(cycles) .burst_start_us = 5.3, .burst_cycles = (cycles), .burst_vpp = 40 * IRE

// clang-format off
const sc_tv_standard sc_tv_standards[] = {
    { .name = "pal",      .system = "b", RASTER_625, .line_hz = LINE_625_HZ,
      .colour = SC_TV_PAL,   .subcarrier_hz = PAL_HZ,               BURST_625(10) },
    { .name = "ntsc",     .system = "m", RASTER_525, .line_hz = LINE_525_HZ,
      .colour = SC_TV_NTSC,  .subcarrier_hz = 227.5 * LINE_525_HZ,  BURST_525(9) },
    { .name = "secam",    .system = "k", RASTER_625, .line_hz = LINE_625_HZ,
      .colour = SC_TV_SECAM, .subcarrier_hz = 277 * LINE_625_HZ,    .burst_start_us = 5.6 },
    { .name = "pal-m",    .system = "m", RASTER_525, .line_hz = LINE_525_HZ,
      .colour = SC_TV_PAL,   .subcarrier_hz = 227.25 * LINE_525_HZ, BURST_525(9) },
    { .name = "pal-n",    .system = "n", RASTER_625, .line_hz = LINE_625_HZ,
      .colour = SC_TV_PAL,   .subcarrier_hz = 3582056.25,           BURST_625(9) },
    { .name = "mono-625", .system = "b", RASTER_625, .line_hz = LINE_625_HZ },
    { .name = "mono-525", .system = "m", RASTER_525, .line_hz = LINE_525_MONO_HZ },
    { .name = "pal-624",  .system = "b", RASTER_624, .line_hz = LINE_625_HZ,
      .colour = SC_TV_PAL,   .subcarrier_hz = PAL_HZ,               BURST_625(10) },
    { .name = "ntsc-524", .system = "m", RASTER_524, .line_hz = LINE_525_HZ,
      .colour = SC_TV_NTSC,  .subcarrier_hz = 227.5 * LINE_525_HZ,  BURST_525(9) },
    { .name = "mono-624", .system = "b", RASTER_624, .line_hz = LINE_625_HZ },
    { .name = "mono-524", .system = "m", RASTER_524, .line_hz = LINE_525_MONO_HZ },
    { .name = "pal-60",   .system = "b", RASTER_525_NO_SETUP, .line_hz = LINE_525_HZ,
      .colour = SC_TV_PAL,   .subcarrier_hz = PAL_HZ,               BURST_525(10) },
    { .name = "ntsc-4.43", .system = "b", RASTER_525, .line_hz = LINE_525_HZ,
      .colour = SC_TV_NTSC,  .subcarrier_hz = PAL_HZ,               BURST_525(10) },
    { .name = "ntsc-j",   .system = "m", RASTER_525_NO_SETUP, .line_hz = LINE_525_HZ,
      .colour = SC_TV_NTSC,  .subcarrier_hz = 227.5 * LINE_525_HZ,  BURST_525(9) },
};
// clang-format on

const size_t sc_tv_standard_count = SC_COUNT(sc_tv_standards);

const sc_secam_figures sc_secam = {
    .red_rest_hz = 282 * LINE_625_HZ,
    .blue_rest_hz = 272 * LINE_625_HZ,
    .red_hz_per_unit = -1.902 * 280e3,
    .blue_hz_per_unit = 1.505 * 230e3,
    .lowest_hz = 3900e3,
    .highest_hz = 4756e3,
    .emphasis_zero_hz = 85e3,
    .emphasis_pole_hz = 255e3,
    .bell_hz = 4286e3,
    .bell_zero_q = 16,
    .bell_pole_q = 1.26,
    .bell_level = 0.115,
};

const sc_tv_standard *sc_tv_standard_find(const char *name, sc_error *error)
{
    const int index = SC_CHOOSE("standard", name, sc_tv_standards, error);
    return index < 0 ? NULL : &sc_tv_standards[index];
}

double sc_tv_round_up_hz(double hz)
{
    return 1e5 * ceil(hz / 1e5);
}

double sc_tv_least_rate_hz(const sc_tv_standard *standard)
{
    if (standard->colour == SC_TV_MONO)
        return LEAST_MONO_RATE_HZ;
    const double top_hz =
        standard->colour == SC_TV_SECAM ? sc_secam.highest_hz : standard->subcarrier_hz;
    return sc_tv_round_up_hz(2 * (top_hz + LEAST_CHROMA_HZ));
}

bool sc_tv_check_rate(const sc_tv_standard *standard, double rate_hz, sc_error *error)
{
    const double least_hz = standard ? sc_tv_least_rate_hz(standard) : LEAST_MONO_RATE_HZ;
    if (rate_hz >= least_hz && rate_hz <= SC_TV_MAX_RATE_HZ)
        return true;
    if (rate_hz > SC_TV_MAX_RATE_HZ)
        return sc_fail(error, "a sample rate of %g MS/s is too high: the most is %g MS/s",
                       rate_hz / 1e6, SC_TV_MAX_RATE_HZ / 1e6);
    return sc_fail(error, "a sample rate of %g MS/s cannot hold %s%s: the least is %g MS/s",
                   rate_hz / 1e6, standard ? standard->name : "television",
                   standard && standard->colour != SC_TV_MONO ? " colour" : "", least_hz / 1e6);
}
