// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/mode.h"

static const sc_sstv_band wide = {.sync = 1200, .black = 1500, .white = 2300};
static const sc_sstv_band narrow = {.sync = 1900, .black = 2044, .white = 2300};
static const sc_sstv_band am = {.sync = 1, .black = 0.625, .white = 0.1, .am_carrier_hz = 2000};

// clang-format off

// Segments. Every length is in milliseconds.
#define SYNC(length)             { .kind = SC_SSTV_SYNC, .ms = (length) }
#define TONE(tone_hz, length)    { .kind = SC_SSTV_TONE, .ms = (length), .hz = (tone_hz) }
#define HOLD(length)             { .kind = SC_SSTV_HOLD, .ms = (length) }
#define BLACK(length)            TONE(1500, length)
#define ROWS(what, first, count, length) \
    { .kind = SC_SSTV_SCAN, .ms = (length), .plane = (what), .first_row = (first), .rows = (count) }
#define SCAN(what, length)       ROWS(what, 0, 1, length)
#define SECOND_ROW(what, length) ROWS(what, 1, 1, length)
#define BOTH_ROWS(what, length)  ROWS(what, 0, 2, length)

#define CYCLE(levels, rows, ...) \
    .band = &(levels), .rows_per_cycle = (rows), \
    .segments = (const sc_sstv_segment[]){ __VA_ARGS__ }, \
    .segment_count = sizeof((sc_sstv_segment[]){ __VA_ARGS__ }) / sizeof(sc_sstv_segment)

// Rasters. The half-height modes show each line twice.
#define SIZE(across, down)        .width = (across), .height = (down), .aspect = (double)(across) / (down)
#define HALF_HEIGHT(across, down) .width = (across), .height = (down), .aspect = (across) / (2.0 * (down))
#define HALF_WIDTH(across, down)  .width = (across), .height = (down), .aspect = 2.0 * (across) / (down)

// Headers.
#define VIS(value)      .header = SC_SSTV_VIS, .code = (value)
#define LONG_VIS(value) .header = SC_SSTV_LONG_VIS, .code = (value)
#define AVT(value)      .header = SC_SSTV_AVT, .code = (value)
#define NARROW(value)   .header = SC_SSTV_NARROW, .code = (value)

// Families, whose members differ only in their times.
#define MARTIN(scan) CYCLE(wide, 1, SYNC(4.862), BLACK(0.572), \
    SCAN(SC_SSTV_G, scan), BLACK(0.572), SCAN(SC_SSTV_B, scan), BLACK(0.572), SCAN(SC_SSTV_R, scan), BLACK(0.572))

#define SCOTTIE(scan) .lead_sync_ms = 9, CYCLE(wide, 1, \
    BLACK(1.5), SCAN(SC_SSTV_G, scan), BLACK(1.5), SCAN(SC_SSTV_B, scan), SYNC(9), BLACK(1.5), SCAN(SC_SSTV_R, scan))

#define ROBOT_CHROMA(marker_hz, marker, what, rows, scan) \
    TONE(marker_hz, marker), TONE(1900, (marker) / 3.0), ROWS(what, 0, rows, scan)

#define ROBOT(sync, luma) CYCLE(wide, 1, SYNC(sync), BLACK((sync) / 3.0), SCAN(SC_SSTV_Y, luma), \
    ROBOT_CHROMA(1500, (sync) / 2.0, SC_SSTV_V, 1, (luma) / 2.0), \
    ROBOT_CHROMA(2300, (sync) / 2.0, SC_SSTV_U, 1, (luma) / 2.0))

#define ROBOT_36 CYCLE(wide, 2, \
    SYNC(9), BLACK(3), SCAN(SC_SSTV_Y, 88),       ROBOT_CHROMA(1500, 4.5, SC_SSTV_V, 2, 44), \
    SYNC(9), BLACK(3), SECOND_ROW(SC_SSTV_Y, 88), ROBOT_CHROMA(2300, 4.5, SC_SSTV_U, 2, 44))

#define ROBOT_GREY(scan) CYCLE(wide, 1, SYNC(6), BLACK(2), SCAN(SC_SSTV_L, scan))

#define GREY(levels, sync, scan) CYCLE(levels, 1, SYNC(sync), SCAN(SC_SSTV_L, scan))

#define RGB_SCANS(scan) SCAN(SC_SSTV_R, scan), SCAN(SC_SSTV_G, scan), SCAN(SC_SSTV_B, scan)

#define TWO_ROW_SCANS(scan) \
    SCAN(SC_SSTV_Y, scan), BOTH_ROWS(SC_SSTV_V, scan), BOTH_ROWS(SC_SSTV_U, scan), SECOND_ROW(SC_SSTV_Y, scan)

#define WRAASE(sync, scan) CYCLE(wide, 1, SYNC(sync), BLACK(0.5), RGB_SCANS(scan))
#define PD(scan)           CYCLE(wide, 2, SYNC(20), BLACK(2.08), TWO_ROW_SCANS(scan))
#define MP(scan)           CYCLE(wide, 2, SYNC(9), BLACK(1), TWO_ROW_SCANS(scan))
#define MP_NARROW(scan)    CYCLE(narrow, 2, SYNC(9), TONE(2044, 1), TWO_ROW_SCANS(scan))
#define MC_NARROW(scan)    CYCLE(narrow, 1, SYNC(8), TONE(2044, 0.5), RGB_SCANS(scan))

#define MR(luma) CYCLE(wide, 1, SYNC(9), BLACK(1), SCAN(SC_SSTV_Y, luma), HOLD(0.1), \
    SCAN(SC_SSTV_V, (luma) / 2.0), HOLD(0.1), SCAN(SC_SSTV_U, (luma) / 2.0), HOLD(0.1))

// Pasokon and the Robot 400 count everything in pixels of one clock.
#define COUNTS(count, clock_hz) (1000.0 * (count) / (clock_hz))

#define PASOKON(clock_hz) CYCLE(wide, 1, SYNC(COUNTS(25, clock_hz)), BLACK(COUNTS(5, clock_hz)), \
    SCAN(SC_SSTV_R, COUNTS(640, clock_hz)), BLACK(COUNTS(5, clock_hz)), \
    SCAN(SC_SSTV_G, COUNTS(640, clock_hz)), BLACK(COUNTS(5, clock_hz)), \
    SCAN(SC_SSTV_B, COUNTS(640, clock_hz)), BLACK(COUNTS(5, clock_hz)))

#define ROBOT_400(line_hz) .lead_sync_ms = 1000 / (line_hz), \
    GREY(wide, COUNTS(11, 139 * (line_hz)), COUNTS(128, 139 * (line_hz)))

#define SC1(scan) CYCLE(wide, 1, \
    SYNC(6), SCAN(SC_SSTV_G, scan), SYNC(6), SCAN(SC_SSTV_B, scan), SYNC(6), SCAN(SC_SSTV_R, scan))

#define LONG_GREEN_SCANS(green, others) SCAN(SC_SSTV_R, others), SCAN(SC_SSTV_G, green), SCAN(SC_SSTV_B, others)

#define FAX_480 .header = SC_SSTV_PHASING, GREY(wide, 5.12, 262.144)

#define CLASSIC(line_hz) .frame_pulse_ms = 30, GREY(wide, 5, 1000 / (line_hz) - 5)

const sc_sstv_mode sc_sstv_modes[SC_SSTV_MODE_COUNT] = {
    { .name = "martin1",      VIS(0xAC),        SIZE(320, 256),        MARTIN(146.432) },
    { .name = "martin2",      VIS(0x28),        SIZE(320, 256),        MARTIN(73.216) },
    { .name = "martin3",      VIS(0x24),        HALF_HEIGHT(320, 128), MARTIN(146.432) },
    { .name = "martin4",      VIS(0xA0),        HALF_HEIGHT(320, 128), MARTIN(73.216) },
    { .name = "scottie1",     VIS(0x3C),        SIZE(320, 256),        SCOTTIE(138.24) },
    { .name = "scottie2",     VIS(0xB8),        SIZE(320, 256),        SCOTTIE(88.064) },
    { .name = "scottie3",     VIS(0xB4),        HALF_HEIGHT(320, 128), SCOTTIE(138.24) },
    { .name = "scottie4",     VIS(0x30),        HALF_HEIGHT(320, 128), SCOTTIE(88.064) },
    { .name = "scottie-dx",   VIS(0xCC),        SIZE(320, 256),        SCOTTIE(345.6) },
    { .name = "robot24",      VIS(0x84),        SIZE(160, 120),        ROBOT(6, 92) },
    { .name = "robot36",      VIS(0x88),        SIZE(320, 240),        ROBOT_36 },
    { .name = "robot72",      VIS(0x0C),        SIZE(320, 240),        ROBOT(9, 138) },
    { .name = "robot-bw8",    VIS(0x82),        SIZE(160, 120),        ROBOT_GREY(58.89709) },
    { .name = "robot-bw12",   VIS(0x86),        SIZE(160, 120),        ROBOT_GREY(92), .other_codes = {0x06} },
    { .name = "robot-bw24",   VIS(0x0A),        SIZE(320, 240),        GREY(wide, 7, 93) },
    { .name = "sc2-60",       VIS(0xBB),        SIZE(320, 256),        WRAASE(5.5006, 78.128) },
    { .name = "sc2-120",      VIS(0x3F),        SIZE(320, 256),        WRAASE(5.52248, 156.5) },
    { .name = "sc2-180",      VIS(0xB7),        SIZE(320, 256),        WRAASE(5.5437, 235) },
    { .name = "pd50",         VIS(0xDD),        SIZE(320, 256),        PD(91.52) },
    { .name = "pd90",         VIS(0x63),        SIZE(320, 256),        PD(170.24) },
    { .name = "pd120",        VIS(0x5F),        SIZE(640, 496),        PD(121.6) },
    { .name = "pd160",        VIS(0xE2),        SIZE(512, 400),        PD(195.584) },
    { .name = "pd180",        VIS(0x60),        SIZE(640, 496),        PD(183.04) },
    { .name = "pd240",        VIS(0xE1),        SIZE(640, 496),        PD(244.48) },
    { .name = "pd290",        VIS(0xDE),        SIZE(800, 616),        PD(228.8) },
    { .name = "pasokon3",     VIS(0x71),        SIZE(640, 496),        PASOKON(4800) },
    { .name = "pasokon5",     VIS(0x72),        SIZE(640, 496),        PASOKON(3200) },
    { .name = "pasokon7",     VIS(0xF3),        SIZE(640, 496),        PASOKON(2400) },
    { .name = "mp73",         LONG_VIS(0x2523), SIZE(320, 256),        MP(140) },
    { .name = "mp115",        LONG_VIS(0x2923), SIZE(320, 256),        MP(223) },
    { .name = "mp140",        LONG_VIS(0x2A23), SIZE(320, 256),        MP(270) },
    { .name = "mp175",        LONG_VIS(0x2C23), SIZE(320, 256),        MP(340) },
    { .name = "mr73",         LONG_VIS(0x4523), SIZE(320, 256),        MR(138) },
    { .name = "mr90",         LONG_VIS(0x4623), SIZE(320, 256),        MR(171) },
    { .name = "mr115",        LONG_VIS(0x4923), SIZE(320, 256),        MR(220) },
    { .name = "mr140",        LONG_VIS(0x4A23), SIZE(320, 256),        MR(269) },
    { .name = "mr175",        LONG_VIS(0x4C23), SIZE(320, 256),        MR(337) },
    { .name = "ml180",        LONG_VIS(0x8523), SIZE(640, 496),        MR(176.5) },
    { .name = "ml240",        LONG_VIS(0x8623), SIZE(640, 496),        MR(236.5) },
    { .name = "ml280",        LONG_VIS(0x8923), SIZE(640, 496),        MR(277.5) },
    { .name = "ml320",        LONG_VIS(0x8A23), SIZE(640, 496),        MR(317.5) },
    { .name = "mp73-n",       NARROW(0x02),     SIZE(320, 256),        MP_NARROW(140) },
    { .name = "mp110-n",      NARROW(0x04),     SIZE(320, 256),        MP_NARROW(212) },
    { .name = "mp140-n",      NARROW(0x05),     SIZE(320, 256),        MP_NARROW(270) },
    { .name = "mc110-n",      NARROW(0x14),     SIZE(320, 256),        MC_NARROW(140) },
    { .name = "mc140-n",      NARROW(0x15),     SIZE(320, 256),        MC_NARROW(180) },
    { .name = "mc180-n",      NARROW(0x16),     SIZE(320, 256),        MC_NARROW(232) },
    { .name = "avt90",        AVT(0x44),        SIZE(320, 240),        CYCLE(wide, 1, RGB_SCANS(125)) },
    { .name = "classic-60",   SIZE(120, 120), CLASSIC(60.0 / 4) },
    { .name = "classic-50",   SIZE(120, 120), CLASSIC(50.0 / 3) },
    { .name = "robot400-60",  SIZE(128, 128), ROBOT_400(60.0 / 4) },
    { .name = "robot400-50",  SIZE(128, 128), ROBOT_400(50.0 / 3) },
    { .name = "macdonald-am", SIZE(120, 120), GREY(am, 1.5, 48.5), .frame_pulse_ms = 15 },
    { .name = "avt24",        AVT(0xC0),        SIZE(128, 120),        CYCLE(wide, 1, RGB_SCANS(62.5)) },
    { .name = "avt94",        AVT(0x48),        SIZE(320, 200),        CYCLE(wide, 1, RGB_SCANS(156.25)) },
    { .name = "fax480",       SIZE(512, 480), FAX_480 },
};

const sc_sstv_mode sc_sstv_rare_modes[SC_SSTV_RARE_COUNT] = {
    { .name = "robot-bw36", VIS(0x8D), SIZE(320, 240),        GREY(wide, 12, 138), .other_codes = {0x8E, 0x0F} },
    { .name = "sc1-24",     VIS(0x90), SIZE(128, 128),        SC1(54) },
    { .name = "sc1-48",     VIS(0x14), HALF_HEIGHT(256, 128), SC1(108) },
    { .name = "sc1-48q",    VIS(0x18), HALF_WIDTH(128, 256),  SC1(54) },
    { .name = "sc1-96",     VIS(0x9C), SIZE(256, 256),        SC1(108) },
    { .name = "sc2-30",     VIS(0x33), HALF_HEIGHT(320, 128), CYCLE(wide, 1, SYNC(5), LONG_GREEN_SCANS(117, 58)) },
};

const sc_sstv_mode sc_sstv_variants[SC_SSTV_VARIANT_COUNT] = {
    { .name = "classic-60-interlaced", SIZE(240, 240), CLASSIC(60.0 / 4), .interlaced = true },
    { .name = "classic-50-interlaced", SIZE(240, 240), CLASSIC(50.0 / 3), .interlaced = true },
};

// Other differences between programs are too small to tell from a clock error.
const sc_sstv_mode sc_sstv_dialects[SC_SSTV_DIALECT_COUNT] = {
    { .name = "robot-bw8",  VIS(0x82),    SIZE(160, 120), GREY(wide, 7, 59.9) },
    { .name = "robot-bw12", VIS(0x06),    SIZE(160, 120), GREY(wide, 7, 93) },
    { .name = "mc110-n",    NARROW(0x14), SIZE(320, 256), MC_NARROW(143) },
    { .name = "sc2-120",    VIS(0x3F),    SIZE(320, 256), CYCLE(wide, 1, SYNC(5.5225), BLACK(0.5), LONG_GREEN_SCANS(235, 117)) },
    { .name = "fax480",     SIZE(512, 500), FAX_480 },
};

// clang-format on
