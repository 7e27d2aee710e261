// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/transmit/transmitter.h"

#include "picture/fitter.h"
#include "sstv/header.h"
#include "sstv/transmit/keyer.h"
#include "sstv/transmit/modulator.h"
#include "video/feed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    SILENT,
    SENDING,
    BETWEEN, ///< a picture is over, and the next will run on from it
    FADING,
    KEYING, ///< the Morse ID
} sending_state;

struct sc_sstv_transmitter {
    sc_sstv_transmitter_options options; ///< but for its strings
    sc_fit fit;
    const sc_sstv_mode *next_mode;
    char station_id[SC_STATION_ID_MAX_LENGTH + 1];
    char morse_id[SC_MORSE_MAX_LENGTH + 1];
    float level;
    bool on, shutter, negative;

    sc_feed *feed;
    bool still_waiting; ///< the feed's picture is a still that has not been started
    bool feed_changed;  ///< since it was last fitted
    bool input_ended;

    sc_sstv_modulator *modulator;
    sc_keyer *keyer;
    bool has_morse; ///< the keyer holds an ID for the picture being sent
    sending_state state;
    const sc_sstv_mode *mode;
    sc_fitter *fitter;  ///< the picture being sent
    bool sending_still; ///< and it has not yet been sent whole
    bool holds_still;   ///< the fitter's picture is a still, sent or not
    int repeats_left;
    bool stalled;     ///< the modulator can go no further without a picture
    uint64_t samples; ///< the audio's clock
    double started_s;
    sc_pixel inverted[2 * SC_MAX_SIDE];
};

sc_sstv_transmitter *sc_sstv_transmitter_create(const sc_sstv_transmitter_options *options,
                                                sc_error *error)
{
    sc_sstv_transmitter *transmitter = sc_allocate(1, sizeof *transmitter, error);
    if (!transmitter)
        return NULL;
    transmitter->options = *options;
    transmitter->on = transmitter->shutter = true;
    transmitter->feed = sc_feed_create(error);
    transmitter->modulator = sc_sstv_modulator_create(options->rate_hz, options->analytic, error);
    transmitter->keyer = sc_keyer_create(options->rate_hz, options->analytic, error);
    if (transmitter->feed && transmitter->modulator && transmitter->keyer &&
        sc_sstv_transmitter_set_mode(transmitter, options->mode, error) &&
        sc_sstv_transmitter_set_level(transmitter, SC_SSTV_USUAL_LEVEL, error) &&
        sc_fit_find(options->fit, &transmitter->fit, error) &&
        sc_check_range("the number of repeats", options->repeats, 1, SC_SSTV_MOST_REPEATS, "",
                       error))
        return transmitter;
    sc_sstv_transmitter_destroy(transmitter);
    return NULL;
}

void sc_sstv_transmitter_destroy(sc_sstv_transmitter *transmitter)
{
    if (!transmitter)
        return;
    sc_feed_destroy(transmitter->feed);
    sc_sstv_modulator_destroy(transmitter->modulator);
    sc_keyer_destroy(transmitter->keyer);
    sc_fitter_destroy(transmitter->fitter);
    free(transmitter);
}

/// The moment whose picture matters now.
static double clock_s(const sc_sstv_transmitter *transmitter)
{
    return (double)transmitter->samples / transmitter->options.rate_hz +
           (transmitter->stalled ? sc_sstv_modulator_lead_s(transmitter->modulator) : 0);
}

static bool has_picture(const sc_sstv_transmitter *transmitter)
{
    return transmitter->still_waiting ||
           sc_feed_is_current(transmitter->feed, clock_s(transmitter));
}

bool sc_sstv_transmitter_wants_input(const sc_sstv_transmitter *transmitter)
{
    return !has_picture(transmitter);
}

bool sc_sstv_transmitter_is_ahead_of_video(const sc_sstv_transmitter *transmitter)
{
    const sc_run *latest = sc_feed_picture(transmitter->feed);
    return latest && latest->frame_rate_hz > 0 && !transmitter->input_ended &&
           !has_picture(transmitter);
}

void sc_sstv_transmitter_write(sc_sstv_transmitter *transmitter, const sc_run *run)
{
    sc_run untimed = *run;
    untimed.duration_s = 0; // a still lasts as long as it takes to send
    transmitter->input_ended = false;
    if (!sc_feed_write(transmitter->feed, &untimed, transmitter->started_s))
        return;
    transmitter->still_waiting = run->frame_rate_hz == 0;
    transmitter->feed_changed = true;
}

void sc_sstv_transmitter_finish(sc_sstv_transmitter *transmitter)
{
    transmitter->input_ended = true;
}

static void fit_picture(sc_sstv_transmitter *transmitter)
{
    sc_fitter_write(transmitter->fitter, sc_feed_picture(transmitter->feed), NULL);
    transmitter->feed_changed = false;
}

/// Makes the fitter's raster that of the next mode, and carries its picture over.
static bool change_mode(sc_sstv_transmitter *transmitter)
{
    if (transmitter->mode == transmitter->next_mode)
        return true;
    sc_fitter *fitter =
        sc_fitter_create(sc_sstv_mode_raster(transmitter->next_mode), transmitter->fit, NULL);
    if (!fitter)
        return false;
    if (transmitter->sending_still) {
        const sc_run run = transmitter->feed_changed
                               ? sc_run_of_picture(sc_fitter_picture(transmitter->fitter), 0, 0)
                               : *sc_feed_picture(transmitter->feed);
        sc_fitter_write(fitter, &run, NULL);
    }
    sc_fitter_destroy(transmitter->fitter);
    transmitter->fitter = fitter;
    transmitter->mode = transmitter->next_mode;
    return true;
}

static void start_frame(sc_sstv_transmitter *transmitter)
{
    const sc_sstv_transmitter_options *options = &transmitter->options;
    const sc_sstv_frame frame = {
        .mode = *transmitter->mode,
        .range = options->full_range ? SC_SSTV_FULL_RANGE : SC_SSTV_STUDIO_RANGE,
        .keying_tones = options->keying_tones && transmitter->repeats_left == options->repeats,
        .station_id = transmitter->repeats_left == 1 ? transmitter->station_id : NULL,
    };
    sc_sstv_modulator_start(transmitter->modulator, &frame);
    transmitter->repeats_left--;
    transmitter->state = SENDING;
}

static bool start_picture(sc_sstv_transmitter *transmitter)
{
    if (!(transmitter->sending_still || has_picture(transmitter)) || !change_mode(transmitter))
        return false;
    if (!transmitter->sending_still) {
        fit_picture(transmitter);
        transmitter->sending_still = transmitter->holds_still = transmitter->still_waiting;
        transmitter->still_waiting = false;
    }
    transmitter->started_s = clock_s(transmitter);
    transmitter->repeats_left = transmitter->options.repeats;
    transmitter->has_morse = sc_morse_s(transmitter->morse_id) > 0;
    sc_keyer_start_morse(transmitter->keyer, transmitter->morse_id);
    start_frame(transmitter);
    return true;
}

static bool give_rows(sc_sstv_transmitter *transmitter, int row)
{
    if (!transmitter->shutter && !transmitter->sending_still) {
        if (!has_picture(transmitter) && !transmitter->input_ended)
            return false;
        if (transmitter->feed_changed && !transmitter->still_waiting)
            fit_picture(transmitter);
    }
    const sc_pixel *pixels = sc_picture_row(sc_fitter_picture(transmitter->fitter), row);
    if (transmitter->negative) {
        for (int i = 0; i < transmitter->mode->rows_per_cycle * transmitter->mode->width; i++)
            transmitter->inverted[i] =
                (sc_pixel){255 - pixels[i].r, 255 - pixels[i].g, 255 - pixels[i].b, 255};
        pixels = transmitter->inverted;
    }
    sc_sstv_modulator_write_rows(transmitter->modulator, pixels);
    return true;
}

static void fade_out(sc_sstv_transmitter *transmitter)
{
    sc_sstv_modulator_close(transmitter->modulator);
    transmitter->state = FADING;
}

static bool continue_picture(sc_sstv_transmitter *transmitter)
{
    const int row = sc_sstv_modulator_wanted_row(transmitter->modulator);
    if (row >= 0)
        return give_rows(transmitter, row);
    if (transmitter->repeats_left > 0) {
        start_frame(transmitter);
        return true;
    }
    // Nothing may ever follow a still, but frames with no header must keep their rhythm.
    transmitter->state = BETWEEN;
    if (transmitter->has_morse ||
        (transmitter->sending_still && transmitter->mode->header != SC_SSTV_NO_HEADER))
        fade_out(transmitter);
    transmitter->sending_still = false;
    return true;
}

/// Gives the modulator what it has stopped for. False if that has not arrived.
static bool supply(sc_sstv_transmitter *transmitter)
{
    switch (transmitter->state) {
    case SENDING:
        return continue_picture(transmitter);
    case FADING:
        transmitter->state = transmitter->has_morse ? KEYING : SILENT;
        return true;
    case KEYING:
        transmitter->state = SILENT;
        return true;
    case BETWEEN:
        if (transmitter->input_ended && !has_picture(transmitter)) {
            fade_out(transmitter);
            return true;
        }
        break;
    case SILENT:
        break;
    }
    return transmitter->on && start_picture(transmitter);
}

size_t sc_sstv_transmitter_read(sc_sstv_transmitter *transmitter, float *samples, size_t count)
{
    const size_t floats = transmitter->options.analytic ? 2 : 1;
    size_t done = 0;
    do {
        float *next = samples + floats * done;
        const size_t read =
            transmitter->state == KEYING
                ? sc_keyer_read(transmitter->keyer, transmitter->level, next, count - done)
                : sc_sstv_modulator_read(transmitter->modulator, next, count - done);
        done += read;
        transmitter->samples += read;
        transmitter->stalled = done < count;
    } while (transmitter->stalled && supply(transmitter));

    const bool more_to_send =
        !transmitter->input_ended || transmitter->sending_still || has_picture(transmitter);
    if (transmitter->on || !more_to_send)
        return done;
    memset(samples + floats * done, 0, floats * (count - done) * sizeof(float));
    transmitter->samples += count - done;
    return count;
}

double sc_sstv_transmitter_picture_s(const sc_sstv_transmitter *transmitter)
{
    const sc_sstv_mode *mode = transmitter->next_mode;
    sc_sstv_tones once = {0};
    if (transmitter->options.keying_tones)
        sc_sstv_add_keying_tones(&once);
    if (*transmitter->station_id)
        sc_sstv_add_station_id(&once, mode, transmitter->station_id);
    const double frame_ms = sc_sstv_header_ms(mode) + sc_sstv_frame_ms(mode);
    return (sc_sstv_tones_ms(&once) + transmitter->options.repeats * frame_ms) / 1000 +
           sc_morse_s(transmitter->morse_id);
}

void sc_sstv_transmitter_set_on(sc_sstv_transmitter *transmitter, bool on)
{
    if (on == transmitter->on)
        return;
    transmitter->on = on;
    if (on) {
        transmitter->started_s = clock_s(transmitter);
        sc_feed_resume(transmitter->feed, transmitter->started_s);
    } else if (transmitter->state == KEYING) {
        sc_keyer_stop(transmitter->keyer);
    } else if (transmitter->state != SILENT) {
        transmitter->has_morse = false;
        fade_out(transmitter);
    }
}

void sc_sstv_transmitter_send_again(sc_sstv_transmitter *transmitter)
{
    if (transmitter->holds_still && !has_picture(transmitter))
        transmitter->sending_still = true;
}

bool sc_sstv_transmitter_set_level(sc_sstv_transmitter *transmitter, double level, sc_error *error)
{
    if (!sc_sstv_modulator_set_level(transmitter->modulator, level, error))
        return false;
    transmitter->level = (float)level;
    return true;
}

bool sc_sstv_transmitter_set_mode(sc_sstv_transmitter *transmitter, const char *name,
                                  sc_error *error)
{
    const sc_sstv_mode *mode = sc_sstv_mode_named(name, error);
    if (mode)
        transmitter->next_mode = mode;
    return mode != NULL;
}

bool sc_sstv_transmitter_set_station_id(sc_sstv_transmitter *transmitter, const char *id,
                                        sc_error *error)
{
    if (!sc_sstv_check_station_id(id, error))
        return false;
    snprintf(transmitter->station_id, sizeof transmitter->station_id, "%s", id);
    return true;
}

bool sc_sstv_transmitter_set_morse_id(sc_sstv_transmitter *transmitter, const char *id,
                                      sc_error *error)
{
    if (!sc_morse_check(id, error))
        return false;
    snprintf(transmitter->morse_id, sizeof transmitter->morse_id, "%s", id);
    return true;
}

void sc_sstv_transmitter_set_shutter(sc_sstv_transmitter *transmitter, bool shutter)
{
    transmitter->shutter = shutter;
}

void sc_sstv_transmitter_set_negative(sc_sstv_transmitter *transmitter, bool negative)
{
    transmitter->negative = negative;
}
