// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/reception.h"

#include "base/number.h"
#include "sstv/receive/demodulate/detector.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sc_scan scan;
    int channel, row, rows;
    int hidden; ///< so many of its first pixels are not picture
} placed_scan;

/// Where no sync was heard, a scan that seems weaker than this is only noise.
static const float least_unheard_snr = 2000;

/// The band in which SNR is usually quoted.
static const double snr_band_hz = 2500;

struct sc_reception {
    bool plain;
    sc_guard_bands guards;
    int count;
    placed_scan *scans;
    float *samples;
};

/// Pixels under a frame pulse, or all of them if a jump may have moved the scan.
static int hidden_pixels(const sc_time_base *base, int line, int row, double after, double ms)
{
    const sc_sstv_mode *mode = base->mode;
    const int later = after < 0 ? line : line + 1;
    if (later < base->end && base->line[later].jumps)
        return mode->width;
    const double covered_ms = row == 0 ? mode->frame_pulse_ms - after / SC_MS : 0;
    return mode->frame_pulse_ms > 0 && covered_ms > 0 ? (int)(mode->width * covered_ms / ms) + 2
                                                      : 0;
}

static void assess(const sc_reception *r, sc_scan *scan, const sc_timed_line *line)
{
    const bool any = r->guards.bursts[0] || r->guards.bursts[1];
    const int count = any ? sc_scan_samples(scan->filter) : 0;
    float more[SC_ROW_ROOM];
    for (int i = 0; i < count; i++)
        more[i] = 0;
    for (int band = 0; band < SC_GUARD_BANDS; band++)
        if (r->guards.bursts[band])
            sc_take_bursts(scan, band, (float)line->noise, more);
    sc_scan_assess(scan, line);
    for (int i = 0; i < count; i++)
        scan->noise[i] += copysignf(more[i], scan->noise[i]);
}

/// Adds the scans of one line, and returns the first free sample.
static float *cut_line(sc_reception *r, const sc_baseband *signal, const sc_time_base *base,
                       int line, const sc_level_planes *planes, float *samples)
{
    const sc_sstv_mode *mode = base->mode;
    const sc_rhythm *rhythm = &base->rhythm;
    const int top = sc_sstv_cycle_row(mode, line / rhythm->lines_per_cycle);
    for (int s = 0; top >= 0 && s < mode->segment_count; s++) {
        const sc_sstv_segment *segment = &mode->segments[s];
        const sc_segment_place place = sc_layout_place(&base->layout, s);
        if (segment->kind != SC_SSTV_SCAN || place.line != line % rhythm->lines_per_cycle)
            continue;
        const int channel = sc_sstv_plane_channel(segment->plane), row = top + segment->first_row;
        const sc_pixel_filter *filter = &planes->plane[channel].filter;
        const size_t count = (size_t)sc_scan_samples(filter);

        placed_scan *placed = &r->scans[r->count++];
        *placed = (placed_scan){
            .scan = {.filter = filter,
                     .band = mode->band,
                     .re = samples,
                     .im = samples + count,
                     .noise = samples + 2 * count},
            .channel = channel,
            .row = row,
            .rows = segment->rows,
            .hidden = hidden_pixels(base, line, row, place.after, segment->ms),
        };
        samples += 3 * count;
        sc_scan_cut(&placed->scan, signal, base, line, place.after);
        if (!r->plain)
            assess(r, &placed->scan, &base->line[line]);
        if (!base->line[line].heard && placed->scan.snr < least_unheard_snr)
            placed->hidden = mode->width;
    }
    return samples;
}

sc_reception *sc_reception_create(const sc_level_planes *planes, int lines)
{
    enum { MOST_SCANS = 4 };
    const size_t scans = (size_t)MOST_SCANS * (size_t)lines;
    int longest = planes ? 1 : SC_ROW_ROOM;
    for (int c = 0; planes && c < planes->count; c++)
        longest = sc_max(longest, sc_scan_samples(&planes->plane[c].filter));
    sc_reception *r = calloc(1, sizeof *r);
    if (r && (r->scans = malloc(scans * sizeof *r->scans)) &&
        (r->samples = malloc(scans * 3 * (size_t)longest * sizeof *r->samples)))
        return r;
    sc_reception_destroy(r);
    return NULL;
}

void sc_reception_guard(sc_reception *reception, sc_guard_bands guards)
{
    reception->guards = guards;
}

void sc_reception_cut(sc_reception *reception, const sc_baseband *signal, const sc_time_base *base,
                      int first, int end, const sc_level_planes *planes, bool plain)
{
    reception->plain = plain;
    reception->count = 0;
    float *samples = reception->samples;
    for (int line = first; line < end; line++)
        samples = cut_line(reception, signal, base, line, planes, samples);
}

void sc_reception_discount_noise(sc_reception *reception, float share)
{
    for (int i = 0; i < reception->count; i++) {
        sc_scan *scan = &reception->scans[i].scan;
        for (int k = 0; k < sc_scan_samples(scan->filter); k++)
            scan->noise[k] *= share;
    }
}

void sc_reception_destroy(sc_reception *reception)
{
    if (!reception)
        return;
    free(reception->scans);
    free(reception->samples);
    free(reception);
}

void sc_reception_demodulate(const sc_reception *reception, const sc_level_planes *expected,
                             sc_level_planes *planes)
{
    for (int i = 0; i < reception->count; i++) {
        const placed_scan *placed = &reception->scans[i];
        const int c = placed->channel;
        const size_t at = sc_level_row(planes, c, placed->row);
        float *levels = planes->plane[c].levels + at, *variance = planes->plane[c].variance + at;
        if (reception->plain)
            sc_detect_plainly(&placed->scan, levels);
        else
            sc_detect(&placed->scan, expected ? expected->plane[c].levels + at : NULL,
                      &(sc_detected_row){levels, variance, planes->plane[c].unsteady + at});
        for (int x = 0; x < sc_min(placed->hidden, planes->width); x++)
            variance[x] = SC_LOST;
        if (c > 0)
            continue;
        planes->top = planes->bottom > 0 ? sc_min(planes->top, placed->row) : placed->row;
        planes->bottom = sc_max(planes->bottom, placed->row + 1);
    }
}

/// Each stage takes the noise of FM down eightfold. It is worth a stage more while what is left
/// would stand out from a picture's own detail.
static void soften(float *levels, const sc_scan *scan, int width)
{
    const sc_pixel_filter *filter = scan->filter;
    const double detail_variance = 10, octaves_a_stage = 4.5, most_stages = 4;
    const double variance = sc_pixel_variance(filter, scan->band) / scan->snr;
    const float stages =
        filter->am ? 0
                   : sc_clampf((float)(log2(variance / detail_variance) / octaves_a_stage), 0,
                               (float)most_stages);
    const int whole = (int)stages;
    float further[SC_ROW_ROOM];
    sc_atrous_smooth(levels, width, 0, whole, levels);
    sc_atrous_smooth(levels, width, whole, whole + 1, further);
    for (int x = 0; x < width; x++)
        levels[x] += (stages - (float)whole) * (further[x] - levels[x]);
}

void sc_reception_sketch(const sc_reception *reception, sc_level_planes *planes)
{
    sc_reception_demodulate(reception, NULL, planes);
    for (int i = 0; !reception->plain && i < reception->count; i++) {
        const placed_scan *placed = &reception->scans[i];
        soften(planes->plane[placed->channel].levels +
                   sc_level_row(planes, placed->channel, placed->row),
               &placed->scan, planes->width);
    }
}

double sc_reception_snr_db(const sc_reception *reception, double share)
{
    double low = -20, high = 100;
    while (high - low > 0.05) {
        const double middle = (low + high) / 2, snr = snr_band_hz * pow(10, middle / 10);
        int below = 0;
        for (int i = 0; i < reception->count; i++)
            below += reception->scans[i].scan.snr < snr;
        *(below > share * reception->count ? &high : &low) = middle;
    }
    return low;
}
