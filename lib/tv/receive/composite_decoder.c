// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/composite_decoder.h"

#include "base/choice.h"
#include "tv/receive/field/colour_finder.h"
#include "tv/receive/field/exposure.h"
#include "tv/receive/field/field_store.h"
#include "tv/receive/field/time_base.h"
#include "tv/receive/field_painter.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define BEST_SNR_DB 80

enum {
    // Frames keep coming even if false field syncs let no field end.
    LONGEST_WAIT_LINES = 5 * SC_TV_MOST_FIELD_LINES,
    LAST_LINES = 16, // a field with no sync in so many has lost its signal
};

struct sc_composite_decoder {
    double rate_hz;
    const sc_tv_standard *named; // NULL for auto
    bool agc, denoise;
    sc_tv_line_lock *lock;
    sc_field_store *store;
    sc_colour_finder *colour_finder;
    sc_field_painter *painter;
    sc_screen *screen;
    sc_exposure exposure;
    sc_composite_signal signal;
    sc_colour_reference references[SC_TV_MOST_FIELD_LINES];

    // Of the last field.
    const sc_tv_standard *shown;
    sc_locked_line last_line;
    sc_picture_noise noise;

    int lines_since_frame;
    int good_rows; // received in lock since the frame began, with no break
    bool ever_complete, finished;
    bool ready;
    sc_run run;
};

// Finds the named standard, or NULL for "auto", and checks that the rate holds it.
static bool choose(const char *name, double rate_hz, const sc_tv_standard **named, sc_error *error)
{
    *named = NULL;
    if (name && strcasecmp(name, "auto") == 0)
        return sc_tv_check_rate(NULL, rate_hz, error);
    sc_error unknown;
    *named = sc_tv_standard_find(name, &unknown);
    if (!*named)
        return sc_fail(error, "%s, or auto", unknown.text);
    return sc_tv_check_rate(*named, rate_hz, error);
}

sc_composite_decoder *sc_composite_decoder_create(const char *standard, double rate_hz,
                                                  sc_error *error)
{
    const sc_tv_standard *named;
    if (!choose(standard, rate_hz, &named, error))
        return NULL;
    sc_composite_decoder *decoder = sc_allocate(1, sizeof *decoder, error);
    if (!decoder)
        return NULL;
    decoder->rate_hz = rate_hz;
    decoder->named = named;
    decoder->agc = decoder->denoise = true;
    decoder->lock = sc_tv_line_lock_create(named, rate_hz, error);
    decoder->store = sc_field_store_create(rate_hz, error);
    decoder->colour_finder = sc_colour_finder_create(rate_hz, error);
    decoder->screen = sc_screen_create(error);
    decoder->painter = sc_field_painter_create(decoder->screen, rate_hz, error);
    if (!decoder->lock || !decoder->store || !decoder->colour_finder || !decoder->screen ||
        !decoder->painter) {
        sc_composite_decoder_destroy(decoder);
        return NULL;
    }
    sc_tv_line_lock_take_any(decoder->lock);
    decoder->last_line = sc_tv_line_lock_coming(decoder->lock);
    decoder->shown = decoder->last_line.raster;
    return decoder;
}

void sc_composite_decoder_destroy(sc_composite_decoder *decoder)
{
    if (!decoder)
        return;
    sc_tv_line_lock_destroy(decoder->lock);
    sc_field_store_destroy(decoder->store);
    sc_colour_finder_destroy(decoder->colour_finder);
    sc_field_painter_destroy(decoder->painter);
    sc_screen_destroy(decoder->screen);
    free(decoder);
}

void sc_composite_decoder_set_agc(sc_composite_decoder *decoder, bool agc)
{
    decoder->agc = agc;
}

void sc_composite_decoder_set_denoise(sc_composite_decoder *decoder, bool denoise)
{
    decoder->denoise = denoise;
}

bool sc_composite_decoder_set_quality(sc_composite_decoder *decoder, const char *quality,
                                      sc_error *error)
{
    static const char *const qualities[] = {"fast", "best"};
    const int best = SC_CHOOSE("quality", quality, qualities, error);
    return best >= 0 && sc_field_painter_comb_frames(decoder->painter, best, error);
}

sc_composite_signal sc_composite_decoder_signal(const sc_composite_decoder *decoder)
{
    return decoder->signal;
}

// The table's entry that is most like a colour system on this raster, with or without set-up.
static const sc_tv_standard *standard_of(const sc_tv_standard *raster, const sc_tv_standard *colour,
                                         bool no_setup)
{
    const sc_tv_standard *best = raster;
    int most = -1;
    for (size_t i = 0; colour && i < sc_tv_standard_count; i++) {
        const sc_tv_standard *standard = &sc_tv_standards[i];
        const int likeness =
            2 * (standard->lines == raster->lines) + ((standard->family->black_v == 0) == no_setup);
        if (sc_tv_same_colour(standard, colour) && sc_tv_same_lines(standard, raster) &&
            likeness > most) {
            best = standard;
            most = likeness;
        }
    }
    return best;
}

// Works out what the field is, and returns its colour system.
static const sc_tv_standard *examine(sc_composite_decoder *decoder, sc_tv_field *field)
{
    sc_time_base_correct(field);
    const sc_tv_standard *colour =
        sc_colour_finder_run(decoder->colour_finder, field, decoder->references);
    const bool burst = colour && colour->colour != SC_TV_SECAM;
    sc_exposure_meter(&decoder->exposure, field,
                      burst ? decoder->references[field->first_shown].strength : 0);

    const sc_locked_line *last = &field->lines[field->count - 1];
    const sc_tv_standard *named = decoder->named;
    const bool other_colour =
        named && colour && named->colour != SC_TV_MONO && !sc_tv_same_colour(named, colour);
    decoder->signal = (sc_composite_signal){
        .standard = last->field_locked
                        ? standard_of(field->raster, colour, decoder->exposure.no_setup)
                        : NULL,
        .line_hz = field->rate_hz / sc_tv_field_period(field),
        .field_lines = last->place.length / 2.0,
        .inverted = last->inverted,
        .disagrees = last->field_locked && named &&
                     (other_colour || !sc_tv_same_lines(named, field->raster)),
    };
    return colour;
}

static sc_field_settings settle(sc_composite_decoder *decoder, sc_tv_field *field)
{
    const sc_tv_standard *colour = examine(decoder, field), *named = decoder->named;
    if (named && colour && !sc_tv_same_colour(named, colour))
        colour = NULL;
    const bool no_setup = named ? named->family->black_v == 0 : decoder->exposure.no_setup;
    decoder->shown = standard_of(field->raster, colour, no_setup);

    const float trim = decoder->agc ? decoder->exposure.trim : 1;
    const sc_picture_noise noise = sc_field_painter_noise(decoder->painter, field);
    decoder->noise = (sc_picture_noise){trim * noise.low, trim * noise.total};
    return (sc_field_settings){
        .colour = colour ? decoder->references : NULL,
        .agc = decoder->agc,
        .trim = trim,
        .black_v = no_setup ? 0 : decoder->shown->family->black_v,
        .noise = decoder->noise,
        .denoise = decoder->denoise,
    };
}

static void end_frame(sc_composite_decoder *decoder, bool complete)
{
    const sc_locked_line *line = &decoder->last_line;
    const sc_tv_standard *raster = line->raster, *shown = decoder->shown;
    sc_field_painter_flush(decoder->painter);
    const sc_picture picture = sc_screen_picture(decoder->screen, raster);
    const double start_s =
        ((double)line->sample + line->sync_at - line->number * line->period) / decoder->rate_hz;
    // A frame may be cut short by a change of source, so nothing is promised about the next.
    sc_run run = sc_run_of_picture(&picture, fmax(start_s, decoder->run.time_s), 0);
    run.frame_rate_hz = shown->line_hz / line->place.length;
    if (line->line_locked) {
        run.report = (sc_report){
            .measured = true,
            .complete = complete,
            .start_s = run.time_s,
            .snr_db = fmin(-20 * log10f(decoder->noise.total), BEST_SNR_DB),
            .offset_hz = NAN,
            .clock_ppm = 1e6 * (decoder->signal.line_hz / shown->line_hz - 1),
        };
        snprintf(run.report.mode, sizeof run.report.mode, "%s", shown->name);
    }
    decoder->run = run;
    decoder->ready = true;
    decoder->ever_complete |= run.report.complete;
    decoder->lines_since_frame = 0;
}

static bool still_there(const sc_tv_field *field)
{
    for (int i = field->count - 1; i >= 0 && i >= field->count - LAST_LINES; i--)
        if (field->lines[i].sync_seen)
            return field->lines[i].field_locked;
    return false;
}

// A field that is shorter than the standard's leaves the bottom rows black. Returns how many.
static int draw_foot(sc_composite_decoder *decoder, const sc_locked_line *last)
{
    const int step = sc_tv_interlaced(last->raster) ? 2 : 1;
    int count = 0;
    for (int row = sc_field_row(last) + step; row < last->raster->height; row += step, count++)
        if (last->line_locked)
            sc_screen_draw_black(decoder->screen, row);
    return count;
}

static void take_field(sc_composite_decoder *decoder, sc_tv_field *field)
{
    if (field->first_shown == field->count)
        return;
    sc_field_settings settings = {0};
    if (field->lines[field->first_shown].line_locked)
        settings = settle(decoder, field);
    sc_locked_line *last = &field->lines[field->count - 1];
    if (!last->line_locked) {
        decoder->signal = (sc_composite_signal){0};
        decoder->shown = field->raster;
    }
    if (decoder->named && !sc_tv_same_lines(decoder->named, field->raster))
        for (int i = 0; i < field->count; i++)
            field->lines[i].line_locked = false;

    const bool ended = sc_field_ends_at(last->place), second = last->place.second;
    const int rows = sc_field_painter_draw(decoder->painter, field, &settings) +
                     (ended ? draw_foot(decoder, last) : 0);
    decoder->good_rows = still_there(field) ? rows + (second ? decoder->good_rows : 0) : 0;
    decoder->last_line = *last;
    if (ended && second) {
        end_frame(decoder, decoder->good_rows == 2 * field->raster->family->field_rows);
        decoder->good_rows = 0;
    }
}

static void take_line(sc_composite_decoder *decoder, const sc_locked_line *line)
{
    if (line->jumped) {
        sc_field_painter_flush(decoder->painter);
        sc_screen_cut(decoder->screen);
        decoder->exposure = (sc_exposure){0};
        decoder->good_rows = 0;
    }
    sc_field_store_write(decoder->store, line);
    if (++decoder->lines_since_frame > LONGEST_WAIT_LINES) {
        decoder->last_line = *line;
        decoder->last_line.line_locked = false;
        end_frame(decoder, false);
    }
}

// Does the next thing that needs no more samples. False if there is none.
static bool step(sc_composite_decoder *decoder)
{
    sc_tv_field field;
    sc_locked_line line;
    if (sc_field_store_read(decoder->store, false, &field))
        take_field(decoder, &field);
    else if (sc_tv_line_lock_read(decoder->lock, &line))
        take_line(decoder, &line);
    else
        return false;
    return true;
}

size_t sc_composite_decoder_write(sc_composite_decoder *decoder, const float *video, size_t count)
{
    size_t taken = 0;
    while (!decoder->ready) {
        if (step(decoder))
            continue;
        if (taken == count)
            break;
        taken += sc_tv_line_lock_write(decoder->lock, video + taken, count - taken);
    }
    return taken;
}

void sc_composite_decoder_finish(sc_composite_decoder *decoder)
{
    decoder->finished = true;
}

// A capture of one frame seldom starts at the top, so its last rows complete its first.
static void salvage(sc_composite_decoder *decoder)
{
    sc_tv_field field;
    while (sc_field_store_read(decoder->store, true, &field))
        if (field.lines[field.count - 1].field_locked)
            take_field(decoder, &field);
    sc_field_painter_flush(decoder->painter);
    const sc_locked_line *last = &decoder->last_line;
    if (last->line_locked && last->field_locked && !decoder->ever_complete)
        end_frame(decoder, sc_screen_fill_gaps(decoder->screen, last->raster) <= 2);
}

bool sc_composite_decoder_read(sc_composite_decoder *decoder, sc_run *run)
{
    if (decoder->finished && !decoder->ready) {
        sc_composite_decoder_write(decoder, NULL, 0);
        decoder->finished = decoder->ready;
        if (!decoder->ready && !decoder->ever_complete)
            salvage(decoder);
    }
    if (!decoder->ready)
        return false;
    *run = decoder->run;
    decoder->ready = false;
    return true;
}
