// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/composite_decoder.h"

#include "tv/receive/screen.h"
#include "tv/timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define BEST_SNR_DB 80

// A standard that the signal may turn out to have.
typedef struct {
    const sc_tv_standard *standard;
    sc_colour_lock *colour; // NULL for monochrome
    sc_tv_line_demodulator *demodulator;
} candidate;

struct sc_composite_decoder {
    double rate_hz;
    bool agc;
    sc_tv_line_lock *lock;
    sc_screen *screen;
    int lines_since_frame;
    int good_rows; // received in lock since the frame began, with no break
    bool ready;
    sc_run run;
    size_t candidate_count;
    candidate candidates[];
};

static bool add_candidate(sc_composite_decoder *decoder, const sc_tv_standard *standard,
                          sc_error *error)
{
    candidate *added = &decoder->candidates[decoder->candidate_count++];
    added->standard = standard;
    added->demodulator = sc_tv_line_demodulator_create(standard, decoder->rate_hz, error);
    if (standard->colour != SC_TV_MONO)
        added->colour = sc_colour_lock_create(standard, decoder->rate_hz, error);
    return added->demodulator && (added->colour || standard->colour == SC_TV_MONO);
}

static bool add_candidates(sc_composite_decoder *decoder, const sc_tv_standard *named,
                           sc_error *error)
{
    if (named)
        return add_candidate(decoder, named, error);
    for (size_t i = 0; i < sc_tv_standard_count; i++) {
        const sc_tv_standard *standard = &sc_tv_standards[i];
        if (sc_tv_interlaced(standard) && decoder->rate_hz >= sc_tv_least_rate_hz(standard) &&
            !add_candidate(decoder, standard, error))
            return false;
    }
    return true;
}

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
    sc_composite_decoder *decoder =
        sc_allocate(1, sizeof *decoder + sc_tv_standard_count * sizeof(candidate), error);
    if (!decoder)
        return NULL;
    decoder->rate_hz = rate_hz;
    decoder->agc = true;
    decoder->lock = sc_tv_line_lock_create(named, rate_hz, error);
    decoder->screen = sc_screen_create(error);
    if (!decoder->lock || !decoder->screen || !add_candidates(decoder, named, error)) {
        sc_composite_decoder_destroy(decoder);
        return NULL;
    }
    sc_screen_set_denoise(decoder->screen, true);
    return decoder;
}

void sc_composite_decoder_destroy(sc_composite_decoder *decoder)
{
    if (!decoder)
        return;
    for (size_t i = 0; i < decoder->candidate_count; i++) {
        sc_colour_lock_destroy(decoder->candidates[i].colour);
        sc_tv_line_demodulator_destroy(decoder->candidates[i].demodulator);
    }
    sc_tv_line_lock_destroy(decoder->lock);
    sc_screen_destroy(decoder->screen);
    free(decoder);
}

void sc_composite_decoder_set_agc(sc_composite_decoder *decoder, bool agc)
{
    decoder->agc = agc;
}

void sc_composite_decoder_set_denoise(sc_composite_decoder *decoder, bool denoise)
{
    sc_screen_set_denoise(decoder->screen, denoise);
}

// Shows the line to every colour lock. The strongest reference wins, if there is any.
static const candidate *identify(sc_composite_decoder *decoder, const sc_locked_line *line,
                                 sc_colour_reference *colour)
{
    const candidate *best = NULL;
    *colour = (sc_colour_reference){0};
    for (size_t i = 0; i < decoder->candidate_count; i++) {
        const candidate *next = &decoder->candidates[i];
        sc_colour_reference reference = {0};
        if (next->colour) {
            sc_colour_lock_follow(next->colour, line);
            reference = sc_colour_lock_reference(next->colour, 0, 0);
        }
        if (next->standard->family == line->raster->family &&
            (!best || reference.strength > colour->strength)) {
            best = next;
            *colour = reference;
        }
    }
    return best;
}

// The table's entry for a colour system on the signal's raster, if it has one.
static const sc_tv_standard *standard_of(const sc_tv_standard *raster, const sc_tv_standard *colour)
{
    for (size_t i = 0; colour && i < sc_tv_standard_count; i++) {
        const sc_tv_standard *standard = &sc_tv_standards[i];
        if (standard->lines == raster->lines && standard->subcarrier_hz == colour->subcarrier_hz)
            return standard;
    }
    return colour ? colour : raster;
}

static float picture_noise(const sc_locked_line *line)
{
    const sc_tv_family *family = line->raster->family;
    return line->noise * -family->sync_v / (family->white_v - family->black_v);
}

static void end_frame(sc_composite_decoder *decoder, const sc_locked_line *line,
                      const sc_tv_standard *shown)
{
    const sc_tv_standard *raster = line->raster;
    const sc_picture picture = sc_screen_picture(decoder->screen, raster);
    const double line_s = line->period / decoder->rate_hz;
    const double start_s =
        ((double)line->sample + line->sync_at) / decoder->rate_hz - line->number * line_s;
    // A frame may be cut short by a change of source, so nothing is promised about the next.
    sc_run run = sc_run_of_picture(&picture, fmax(start_s, decoder->run.time_s), 0);
    run.frame_rate_hz = shown->line_hz / raster->lines;
    if (line->line_locked) {
        run.report = (sc_report){
            .measured = true,
            .complete = decoder->good_rows == 2 * raster->family->field_rows,
            .start_s = run.time_s,
            .snr_db = fmin(-20 * log10f(picture_noise(line)), BEST_SNR_DB),
            .offset_hz = NAN,
            .clock_ppm = 1e6 * (1 / (line_s * shown->line_hz) - 1),
        };
        snprintf(run.report.mode, sizeof run.report.mode, "%s", shown->name);
    }
    decoder->run = run;
    decoder->ready = true;
    decoder->lines_since_frame = 0;
}

static void take_line(sc_composite_decoder *decoder, const sc_locked_line *line)
{
    sc_colour_reference colour;
    const candidate *chosen = identify(decoder, line, &colour);
    const sc_tv_standard *raster = line->raster;
    const sc_tv_line place = sc_tv_line_at(raster, (uint64_t)line->number);
    if (line->jumped)
        sc_screen_cut(decoder->screen);
    if (line->jumped || !line->field_locked || (place.field == 0 && place.row == 0))
        decoder->good_rows = 0;

    if (place.row >= 0 && line->line_locked) {
        const float gain = decoder->agc ? -raster->family->sync_v / line->sync_height : 1;
        sc_tv_line_demodulator_run(chosen->demodulator, line, &colour, gain,
                                   sc_screen_next_line(decoder->screen));
        sc_screen_add_line(decoder->screen, place.row, picture_noise(line));
        decoder->good_rows++;
    } else if (place.row >= 0) {
        sc_screen_draw_snow(decoder->screen, place.row);
    }

    // The second test keeps frames coming if false field syncs keep the count from the last row.
    const bool last = (place.field == 1 && place.row == raster->height - 1) ||
                      ++decoder->lines_since_frame > 2 * raster->lines;
    if (place.row < 0 || last)
        sc_screen_end_field(decoder->screen);
    if (last)
        end_frame(decoder, line, standard_of(raster, colour.standard));
}

size_t sc_composite_decoder_write(sc_composite_decoder *decoder, const float *video, size_t count)
{
    size_t taken = 0;
    while (!decoder->ready) {
        sc_locked_line line;
        if (sc_tv_line_lock_read(decoder->lock, &line))
            take_line(decoder, &line);
        else if (taken < count)
            taken += sc_tv_line_lock_write(decoder->lock, video + taken, count - taken);
        else
            break;
    }
    return taken;
}

bool sc_composite_decoder_read(sc_composite_decoder *decoder, sc_run *run)
{
    if (!decoder->ready)
        return false;
    *run = decoder->run;
    decoder->ready = false;
    return true;
}
