// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/line_sampler.h"

#include "base/number.h"
#include "sstv/receive/demodulate/developer.h"
#include "sstv/receive/demodulate/reception.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { RATE_HZ = SC_DISCRIMINATED_RATE_HZ };

/// The longest mode, slow, and the wait to be sure that it has ended.
static const double longest_picture_s = 430;

struct sc_line_sampler {
    sc_development how;
    bool finished_only;
    sc_baseband *signal;
    sc_developer *developer;
    sc_pixel *pixels; ///< room for the largest mode

    sc_time_base base; ///< its mode is NULL between pictures
    sc_level_planes *rough;
    int drawn; ///< the next line to be drawn
    sc_report report;
    bool finished; ///< the pixels hold a finished picture, not yet read
    sc_raster raster;
};

void sc_line_sampler_configure(sc_line_sampler *sampler, const sc_sampling *sampling)
{
    sampler->finished_only = sampling->finished_only;
    sampler->how.range = sampling->full_range ? SC_SSTV_FULL_RANGE : SC_SSTV_STUDIO_RANGE;
    sampler->how.restore = sampling->restore && !sampler->how.plain;
    sampler->how.combine = sampling->combine && !sampler->how.plain;
}

sc_line_sampler *sc_line_sampler_create(const sc_sampling *sampling, bool plain, sc_error *error)
{
    int largest = 0;
    for (int i = 0; i < SC_SSTV_MODE_COUNT; i++)
        largest = sc_max(largest, sc_sstv_modes[i].width * sc_sstv_modes[i].height);
    sc_line_sampler *s = sc_allocate(1, sizeof *s, error);
    if (s && (s->signal = sc_baseband_create(longest_picture_s, error)) &&
        (s->developer = sc_developer_create(error)) &&
        (s->pixels = sc_allocate((size_t)largest, sizeof *s->pixels, error))) {
        s->how.plain = plain;
        sc_line_sampler_configure(s, sampling);
        return s;
    }
    sc_line_sampler_destroy(s);
    return NULL;
}

void sc_line_sampler_destroy(sc_line_sampler *sampler)
{
    if (!sampler)
        return;
    sc_baseband_destroy(sampler->signal);
    sc_developer_destroy(sampler->developer);
    sc_level_planes_destroy(sampler->rough);
    free(sampler->pixels);
    free(sampler);
}

void sc_line_sampler_write(sc_line_sampler *sampler, const sc_discriminated *block)
{
    const sc_time_base *base = &sampler->base;
    int64_t keep_from = sampler->signal->end - (int64_t)SC_HELD_S * RATE_HZ;
    if (base->mode && base->end > 0)
        keep_from = llround(fmin((double)keep_from, base->line[base->first].time - 5 * RATE_HZ));
    sc_baseband_append(sampler->signal, block, keep_from);
}

static void set_mode(sc_line_sampler *s, const sc_sstv_mode *mode)
{
    s->base.mode = mode;
    s->base.rhythm = sc_rhythm_of(mode);
    s->base.period = s->base.rhythm.period;
    s->base.fitted = false;
    s->raster = sc_sstv_mode_raster(mode);
    sc_pixels_fill(s->pixels, sc_raster_pixels(s->raster), (sc_pixel){0, 0, 0, 255});
    snprintf(s->report.mode, sizeof s->report.mode, "%s", mode->name);
}

static void begin_picture(sc_line_sampler *s, const sc_sync_event *event)
{
    s->report =
        (sc_report){.start_s = event->time_s, .snr_db = NAN, .offset_hz = NAN, .clock_ppm = NAN};
    set_mode(s, event->mode);
    s->base.first = s->base.end = s->drawn = 0;
    sc_level_planes_destroy(s->rough);
    s->rough = s->finished_only ? NULL : sc_level_planes_create(event->mode);
}

/// A line that is out of turn starts the count again: that is how the final times come.
static void note_line(sc_line_sampler *s, const sc_sync_event *event)
{
    sc_time_base *base = &s->base;
    if (event->line != base->end || base->end == 0) {
        s->drawn = base->end > 0 ? SC_MAX_LINES : event->line;
        base->first = event->line;
    }
    base->end = event->line + 1;
    sc_timed_line *line = &base->line[event->line];
    *line = (sc_timed_line){
        .time = event->time_s * RATE_HZ, .offset_hz = event->offset_hz, .heard = event->heard};
    const int lines = event->line - base->first;
    if (lines > 0 && !s->how.plain) {
        const double period = line->time - line[-1].time;
        if (fabs(period / base->rhythm.period - 1) < base->rhythm.tolerance)
            base->period += (period - base->period) / sc_min(lines, 32);
    }
}

static void end_picture(sc_line_sampler *s, const sc_sstv_mode *mode)
{
    sc_time_base *base = &s->base;
    sc_level_planes_destroy(s->rough);
    s->rough = NULL;
    set_mode(s, mode);
    base->end = sc_min(base->end, base->rhythm.lines);
    s->report.measured = s->finished = true;
    if (base->end > base->first &&
        sc_develop(s->developer, &s->how, s->signal, base, s->pixels, &s->report)) {
        const double sync_start = base->rhythm.sync_start;
        const double end = sc_time_base_at(base, base->end - 1, base->rhythm.period - sync_start);
        s->report.start_s = fmax(sc_time_base_at(base, base->first, -sync_start) / RATE_HZ, 0);
        s->report.complete = base->first == 0 && base->end == base->rhythm.lines &&
                             end < (double)s->signal->end + SC_BLOCK;
    }
    base->mode = NULL;
}

void sc_line_sampler_finish(sc_line_sampler *sampler)
{
    if (sampler->base.mode)
        end_picture(sampler, sampler->base.mode);
}

static bool check_event(const sc_line_sampler *s, const sc_sync_event *event, sc_error *error)
{
    const double now_s = (double)s->signal->end / RATE_HZ;
    if (event->kind != SC_SYNC_LINE && !event->mode)
        return sc_fail(error, "a picture must have a mode");
    if (event->kind != SC_SYNC_PICTURE && !s->base.mode)
        return sc_fail(error, "no picture has begun");
    return sc_check_range("a line's time", event->time_s, now_s - 2 * longest_picture_s, now_s + 10,
                          "s", error) &&
           sc_check_range("the tuning error", event->offset_hz, -2000, 2000, "Hz", error) &&
           sc_check_range("a line's number", event->line, 0, SC_MAX_LINES - 1, "", error);
}

bool sc_line_sampler_note(sc_line_sampler *sampler, const sc_sync_event *event, sc_error *error)
{
    if (!check_event(sampler, event, error))
        return false;
    if (event->kind == SC_SYNC_PICTURE) {
        begin_picture(sampler, event);
    } else if (event->kind == SC_SYNC_LINE) {
        note_line(sampler, event);
    } else {
        char *id = sampler->report.station_id;
        for (int i = 0; i < SC_STATION_ID_MAX_LENGTH && event->station_id[i]; i++)
            id[i] = event->station_id[i] >= ' ' && event->station_id[i] <= '~'
                        ? event->station_id[i]
                        : '?';
        end_picture(sampler, event->mode);
    }
    return true;
}

/// Draws the next line if all of it is in, and says which rows that changed.
static bool draw_line(sc_line_sampler *s, int *first_row, int *rows)
{
    const sc_time_base *base = &s->base;
    const sc_rhythm *rhythm = &base->rhythm;
    if (!s->rough || s->drawn >= sc_min(base->end, rhythm->lines) ||
        sc_time_base_at(base, s->drawn, rhythm->period - rhythm->sync_start) + 4 >
            (double)s->signal->end)
        return false;
    const int line = s->drawn++, part = line % rhythm->lines_per_cycle;
    // Frames with no header repeat, and the last one's row is better than what a gap holds.
    if (!base->line[line].heard && base->mode->header == SC_SSTV_NO_HEADER && !s->how.plain)
        return true;
    sc_reception *reception =
        sc_reception_create(s->signal, base, line, line + 1, s->rough, s->how.plain);
    *first_row = sc_sstv_cycle_row(base->mode, line / rhythm->lines_per_cycle);
    *rows = reception && *first_row >= 0 && part + 1 == rhythm->lines_per_cycle
                ? base->mode->rows_per_cycle
                : 0;
    if (reception)
        sc_reception_sketch(reception, s->rough);
    sc_reception_destroy(reception);
    sc_level_planes_paint(s->rough, s->how.range, *first_row, *rows, s->pixels);
    return true;
}

bool sc_line_sampler_read(sc_line_sampler *sampler, sc_run *run)
{
    sc_line_sampler *s = sampler;
    int first_row = 0, rows = s->finished ? s->raster.height : 0;
    while (rows == 0)
        if (!draw_line(s, &first_row, &rows))
            return false;
    *run = (sc_run){
        .raster = s->raster,
        .first_row = first_row,
        .rows = rows,
        .pixels = s->pixels + (size_t)first_row * (size_t)s->raster.width,
        .time_s = (double)s->signal->end / RATE_HZ,
        .finished = s->finished,
        .report = s->report,
    };
    s->finished = false;
    return true;
}
