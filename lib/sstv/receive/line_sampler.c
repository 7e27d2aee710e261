// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/line_sampler.h"

#include "base/number.h"
#include "sstv/receive/faults.h"
#include "sstv/receive/live_pass.h"
#include "sstv/receive/sync/fax_phasing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    RATE_HZ = SC_BASEBAND_RATE_HZ,
    /// Kept before a picture's first pulse, for the scans that precede it and for the equalisers.
    LEAD_IN = 5 * RATE_HZ,
    /// The samples that the interpolator needs beyond a line's end.
    LINE_OVERHANG = 4,
};

typedef enum { IDLE, ARRIVING, WAITING, READY } stage;

struct sc_line_sampler {
    sc_sampling sampling;
    const sc_baseband *history;
    sc_live_pass *live;
    sc_final_pass *final;

    stage stage;
    bool interim; ///< what is waiting or ready is a picture that may yet go on
    sc_time_base arriving, whole;
    int drawn; ///< the next line for the live pass
    sc_report report;
    sc_pixel *pixels; ///< room for the largest mode
};

void sc_line_sampler_configure(sc_line_sampler *sampler, const sc_sampling *sampling)
{
    sampler->sampling = *sampling;
    sampler->sampling.picture.restore &= !sampling->picture.plain;
    sampler->sampling.picture.combine &= !sampling->picture.plain;
}

sc_line_sampler *sc_line_sampler_create(const sc_baseband *history, const sc_sampling *sampling,
                                        sc_error *error)
{
    const size_t largest = sc_raster_pixels(sc_sstv_mode_raster(sc_rhythm_largest_mode()));
    sc_line_sampler *s = sc_allocate(1, sizeof *s, error);
    if (s && (s->live = sc_live_pass_create(sampling->picture.plain, error)) &&
        (s->final = sc_final_pass_create(error)) &&
        (s->pixels = sc_allocate(largest, sizeof *s->pixels, error))) {
        s->history = history;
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
    sc_live_pass_destroy(sampler->live);
    sc_final_pass_destroy(sampler->final);
    free(sampler->pixels);
    free(sampler);
}

int64_t sc_line_sampler_keep_from(const sc_line_sampler *sampler)
{
    const sc_time_base *base = &sampler->arriving;
    const double held = (double)sampler->history->end - SC_HELD_S * RATE_HZ;
    const bool has_lines = sampler->stage != IDLE && base->end > 0;
    return llround(has_lines ? fmin(held, base->line[base->first].time - LEAD_IN) : held);
}

static void clear_picture(sc_line_sampler *s, const sc_sstv_mode *mode)
{
    sc_pixels_fill(s->pixels, sc_raster_pixels(sc_sstv_mode_raster(mode)),
                   (sc_pixel){0, 0, 0, 255});
    snprintf(s->report.mode, sizeof s->report.mode, "%s", mode->name);
}

static void begin_picture(sc_line_sampler *s, const sc_sync_event *event)
{
    s->stage = ARRIVING;
    s->report = (sc_report){.measured = true, .snr_db = NAN, .offset_hz = NAN, .clock_ppm = NAN};
    sc_time_base_start(&s->arriving, event->mode, event->manner);
    s->report.start_s = fmax((event->line.time - s->arriving.rhythm.sync_start) / RATE_HZ, 0);
    clear_picture(s, event->mode);
    if (!s->sampling.finished_only)
        sc_live_pass_begin(s->live, event->mode);
}

static sc_baseband signal_of(const sc_line_sampler *s, const sc_time_base *base)
{
    return sc_baseband_view(s->history, base->manner.mirrored);
}

static void add_line(sc_line_sampler *s, int number, const sc_sstv_line *line)
{
    const sc_baseband signal = signal_of(s, &s->arriving);
    if (s->arriving.end == 0)
        s->drawn = number;
    sc_time_base_add(&s->arriving, number, line);
    if (!s->sampling.finished_only && !s->sampling.picture.plain)
        sc_time_base_follow(&s->arriving, &signal);
}

static void end_picture(sc_line_sampler *s, const sc_sync_event *event)
{
    const sc_time_base *so_far = &s->arriving;
    s->interim = event->kind == SC_SYNC_FADE;
    sc_time_base_start(&s->whole, event->mode, so_far->manner);
    for (int i = 0; i < event->count; i++)
        sc_time_base_add(&s->whole, event->number + i, &event->lines[i]);
    int end = event->count > 0 ? 0 : so_far->end;
    while (s->interim && end > so_far->first && !so_far->line[end - 1].heard)
        end--;
    for (int i = so_far->first; i < end; i++)
        sc_time_base_add(&s->whole, i,
                         &(sc_sstv_line){so_far->line[i].time, (float)so_far->line[i].offset_hz, 0,
                                         so_far->line[i].heard});
    char *id = s->report.station_id;
    for (int i = 0; i < SC_STATION_ID_MAX_LENGTH && event->station_id[i]; i++)
        id[i] =
            event->station_id[i] >= ' ' && event->station_id[i] <= '~' ? event->station_id[i] : '?';
    s->stage = !s->sampling.rough_only ? WAITING : s->interim ? ARRIVING : IDLE;
}

void sc_line_sampler_finish(sc_line_sampler *sampler)
{
    if (sampler->stage == ARRIVING)
        end_picture(sampler, &(sc_sync_event){.kind = SC_SYNC_END, .mode = sampler->arriving.mode});
}

static bool check_line(const sc_line_sampler *s, const sc_sstv_line *line, sc_error *error)
{
    const double now_s = (double)s->history->end / RATE_HZ;
    return sc_check_range("a line's time", line->time / RATE_HZ, now_s - 2 * SC_LONGEST_PICTURE_S,
                          now_s + 10, "s", error) &&
           sc_check_range("the tuning error", line->offset_hz, -2000, 2000, "Hz", error);
}

static bool check_event(const sc_line_sampler *s, const sc_sync_event *event, sc_error *error)
{
    if (event->kind != SC_SYNC_LINE && !event->mode)
        return sc_fail(error, "a picture must have a mode");
    if (event->kind != SC_SYNC_PICTURE && s->stage != ARRIVING)
        return sc_fail(error, "no picture has begun");
    if (event->kind == SC_SYNC_LINE && s->arriving.end > 0 && event->number != s->arriving.end)
        return sc_fail(error, "line %d is out of turn", event->number);
    for (int i = 0; i < event->count; i++)
        if (!check_line(s, &event->lines[i], error))
            return false;
    return check_line(s, &event->line, error) &&
           sc_check_range("the pitch", event->manner.pitch, 0, 2, "", error) &&
           sc_check_range("a line's number", event->number, 0,
                          SC_MAX_LINES - sc_max(event->count, 1), "", error);
}

bool sc_line_sampler_note(sc_line_sampler *sampler, const sc_sync_event *event, sc_error *error)
{
    if (!check_event(sampler, event, error))
        return false;
    if (event->kind == SC_SYNC_PICTURE)
        begin_picture(sampler, event);
    else if (event->kind == SC_SYNC_LINE)
        add_line(sampler, event->number, &event->line);
    else
        end_picture(sampler, event);
    return true;
}

bool sc_line_sampler_is_waiting(const sc_line_sampler *sampler)
{
    return sampler->stage == WAITING;
}

static sc_drawn_rows draw_line(sc_line_sampler *s, const sc_time_base *base, int line)
{
    const sc_picture_options *how = &s->sampling.picture;
    const sc_baseband signal = signal_of(s, base);
    const bool full = how->full_range && !how->studio_range;
    return sc_live_pass_draw(s->live, &signal, base, line,
                             full ? SC_SSTV_FULL_RANGE : SC_SSTV_STUDIO_RANGE, s->pixels);
}

/// The live pass needs no more memory than it has.
static void keep_rough_picture(sc_line_sampler *s)
{
    sc_add_fault(&s->report, SC_FAULT_OUT_OF_MEMORY);
    sc_live_pass_begin(s->live, s->whole.mode);
    for (int line = s->whole.first; line < s->whole.end; line++)
        draw_line(s, &s->whole, line);
    if (s->interim)
        sc_live_pass_begin(s->live, s->arriving.mode);
}

void sc_line_sampler_run_final_pass(sc_line_sampler *sampler)
{
    sc_line_sampler *s = sampler;
    sc_time_base *base = &s->whole;
    const sc_baseband signal = signal_of(s, base);
    sc_picture_options how = s->sampling.picture;
    how.combine &= !s->interim;
    s->stage = READY;
    s->report.faults[0] = '\0';
    sc_drop_phasing_lines(base, &signal);
    clear_picture(s, base->mode);
    if (base->end <= base->first)
        return;
    if (!sc_final_pass_run(s->final, &how, &signal, base, s->pixels, &s->report))
        keep_rough_picture(s);
    const double sync_start = base->rhythm.sync_start;
    const double end = sc_time_base_at(base, base->end - 1, base->rhythm.period - sync_start);
    s->report.start_s = fmax(sc_time_base_at(base, base->first, -sync_start) / RATE_HZ, 0);
    s->report.complete = base->first == 0 && base->end == base->rhythm.lines &&
                         end < (double)s->history->end + SC_BLOCK;
}

/// Draws the lines that are wholly in, until one of them completes some rows.
static sc_drawn_rows draw_rough_rows(sc_line_sampler *s)
{
    const sc_time_base *base = &s->arriving;
    const double after = base->rhythm.period - base->rhythm.sync_start;
    sc_drawn_rows rows = {0};
    while (rows.count == 0 && s->drawn < sc_min(base->end, base->rhythm.lines) &&
           sc_time_base_at(base, s->drawn, after) + LINE_OVERHANG <= (double)s->history->end)
        rows = draw_line(s, base, s->drawn++);
    if (rows.count > 0 && !s->sampling.picture.plain) {
        s->report.snr_db = rows.snr_db;
        s->report.offset_hz = base->line[s->drawn - 1].offset_hz;
    }
    return rows;
}

bool sc_line_sampler_read(sc_line_sampler *sampler, sc_run *run)
{
    sc_line_sampler *s = sampler;
    const bool whole = s->stage == READY;
    const sc_raster raster = whole                  ? sc_sstv_mode_raster(s->whole.mode)
                             : s->stage == ARRIVING ? sc_sstv_mode_raster(s->arriving.mode)
                                                    : (sc_raster){0};
    sc_drawn_rows rows = {.count = whole ? raster.height : 0};
    if (s->stage == ARRIVING && !s->sampling.finished_only)
        rows = draw_rough_rows(s);
    if (rows.count == 0)
        return false;
    *run = (sc_run){
        .raster = raster,
        .first_row = rows.first,
        .rows = rows.count,
        .pixels = s->pixels + (size_t)rows.first * (size_t)raster.width,
        .time_s = (double)s->history->end / RATE_HZ,
        .finished = whole && !s->interim,
        .interim = whole && s->interim,
        .report = s->report,
    };
    if (whole)
        s->stage = s->interim ? ARRIVING : IDLE;
    return true;
}
