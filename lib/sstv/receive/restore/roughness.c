// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/roughness.h"

#include "base/number.h"
#include "sstv/receive/demodulate/detector.h"

#include <math.h>

/// The denoiser deals well with noise in the fine detail, so roughness is measured in the shading
/// alone. Levels are clipped at the bandwidth of the detail, as the picture will be.
static const double shading_hz = 300, detail_hz = 900;

/// No more of a level counts than this beyond black or white.
static const float overshoot = 32;

double sc_roughness(const sc_baseband *signal, const sc_time_base *base)
{
    const sc_sstv_mode *mode = base->mode;
    const int segment = sc_sstv_find_segment(mode, SC_SSTV_SCAN, 0),
              each = base->rhythm.lines_per_cycle;
    float re[SC_ROW_ROOM], im[SC_ROW_ROOM], noise[SC_ROW_ROOM], rows[2][SC_ROW_ROOM] = {0},
                                                                unused[2][SC_ROW_ROOM];
    sc_pixel_filter filter;
    sc_pixel_filter_init(&filter, mode->width, mode->segments[segment].ms, base->rhythm.am);
    const int fine = sc_atrous_stages(2 * detail_hz / filter.pixel_hz),
              coarse = sc_max(fine, sc_atrous_stages(2 * shading_hz / filter.pixel_hz));
    sc_scan scan = {.filter = &filter, .band = mode->band, .re = re, .im = im, .noise = noise};
    double difference = 0;
    int count = 0;
    for (int line = (base->first + each - 1) / each * each, run = 0; line < base->end;
         line += each) {
        run = base->line[line].heard ? run + 1 : 0;
        if (run == 0)
            continue;
        float *row = rows[run & 1];
        const float *above = rows[~run & 1];
        sc_scan_cut(&scan, signal, base, line, sc_layout_place(&base->layout, segment).after);
        sc_scan_assess(&scan, &base->line[line]);
        sc_detect(&scan, NULL, &(sc_detected_row){row, unused[0], unused[1]});
        sc_atrous_smooth(row, mode->width, 0, fine, row);
        for (int x = 0; x < mode->width; x++)
            row[x] = sc_clampf(row[x], -overshoot, 255 + overshoot);
        sc_atrous_smooth(row, mode->width, fine, coarse, row);
        for (int x = 0; run > 1 && x < mode->width; x++, count++)
            difference += fabsf(row[x] - above[x]);
    }
    return difference / sc_max(count, 1);
}
