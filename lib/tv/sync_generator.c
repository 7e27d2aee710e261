// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/sync_generator.h"

#include "tv/receive/lock/colour_lock.h"
#include "tv/sync_signals.h"
#include "tv/transmit/secam_encoder.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct sc_tv_sync_generator {
    const sc_tv_standard *standard;
    sc_tv_standard scanned; // under genlock: the standard, with the reference's scan
    sc_tv_line_clock clock;
    int ident;
    sc_secam_encoder *secam; // NULL for other standards
    sc_tv_line_lock *lock;   // NULL if free-running
    sc_colour_lock *colour;  // NULL then, and for monochrome
    int64_t last_sample;     // of the reference's last whole line
    size_t signal_count;
    const sc_tv_sync_signal *signals[SC_MOST_SYNC_SIGNALS];
    float *lines; // the current line of each signal, `stride` apart
    size_t stride;
    size_t sent; // of that line
};

// SECAM's black is its rest frequency. A line stretched to fall into step goes without.
static void add_secam(sc_tv_sync_generator *generator, const sc_tv_line *line, float *out)
{
    const sc_tv_line_clock *clock = &generator->clock;
    const sc_sample_span span =
        sc_tv_sync_span(clock, clock->standard->burst_start_us, line->picture_end_us);
    if (span.end <= generator->stride / 2)
        sc_secam_encoder_add(generator->secam, clock, line,
                             (sc_sample_span){span.first, span.first}, out, out);
}

static void draw(sc_tv_sync_generator *generator)
{
    sc_tv_line line = sc_tv_line_at(generator->clock.standard, generator->clock.count);
    line.ident = generator->ident;
    for (size_t i = 0; i < generator->signal_count; i++) {
        float *out = generator->lines + i * generator->stride;
        memset(out, 0, generator->clock.samples * sizeof *out);
        generator->signals[i]->draw(&generator->clock, &line, out);
        if (generator->secam && generator->signals[i]->composite && line.burst)
            add_secam(generator, &line, out);
    }
    generator->sent = 0;
}

// Sets the clock by what the flywheel expects of the reference's next line.
static void follow_reference(sc_tv_sync_generator *generator)
{
    sc_locked_line line;
    while (sc_tv_line_lock_read(generator->lock, &line)) {
        if (generator->colour)
            sc_colour_lock_follow(generator->colour, &line);
        generator->last_sample = line.sample;
    }
    line = sc_tv_line_lock_coming(generator->lock);
    generator->scanned = sc_locked_line_standard(&line, generator->standard);
    sc_tv_line_clock *clock = &generator->clock;
    clock->standard = &generator->scanned;
    clock->rate_hz = line.period * generator->standard->line_hz;
    clock->samples = sc_tv_line_lock_due(generator->lock);
    clock->sync_at =
        (double)(line.sample - sc_tv_line_lock_written(generator->lock)) + line.sync_at;

    if (generator->colour) {
        const double samples = (double)(line.sample - generator->last_sample) + line.sync_at;
        const sc_colour_reference colour = sc_colour_lock_reference(generator->colour, 1, samples);
        if (colour.standard) {
            clock->subcarrier_turns = colour.turns - floor(colour.turns);
            generator->ident =
                generator->standard->colour == SC_TV_NTSC ? generator->ident : colour.ident;
        }
    }
    // Of the two frames in the sequence, it is the one that has this ident on this line.
    clock->count = (uint64_t)line.number;
    if (sc_tv_line_at(clock->standard, clock->count).ident != generator->ident)
        clock->count += (uint64_t)clock->standard->lines;
}

static bool build(sc_tv_sync_generator *generator, const sc_tv_sync_generator_options *options,
                  sc_error *error)
{
    const sc_tv_standard *standard = sc_tv_standard_find(options->standard, error);
    if (!standard || !sc_tv_check_rate(standard, options->rate_hz, error) ||
        !sc_check_range("the number of signals", (double)options->signal_count, 1,
                        SC_MOST_SYNC_SIGNALS, "", error))
        return false;
    generator->standard = standard;
    generator->signal_count = options->signal_count;
    for (size_t i = 0; i < options->signal_count; i++) {
        generator->signals[i] = sc_tv_sync_signal_find(options->signals[i], error);
        if (!generator->signals[i])
            return false;
    }
    generator->clock = sc_tv_line_clock_start(standard, options->rate_hz);
    generator->ident = sc_tv_line_at(standard, 0).ident;
    // Falling into step with a new reference can make a line half as long again.
    generator->stride = 2 * sc_tv_line_clock_longest(&generator->clock);
    generator->lines = sc_allocate(options->signal_count * generator->stride, sizeof(float), error);
    if (standard->colour == SC_TV_SECAM) {
        generator->secam = sc_secam_encoder_create(&generator->clock, error);
        if (!generator->secam)
            return false;
    }
    if (!generator->lines || !options->genlock)
        return generator->lines != NULL;

    generator->lock = sc_tv_line_lock_create(standard, options->rate_hz, error);
    if (standard->colour != SC_TV_MONO)
        generator->colour = sc_colour_lock_create(standard, options->rate_hz, error);
    return generator->lock && (generator->colour || standard->colour == SC_TV_MONO);
}

sc_tv_sync_generator *sc_tv_sync_generator_create(const sc_tv_sync_generator_options *options,
                                                  sc_error *error)
{
    sc_tv_sync_generator *generator = sc_allocate(1, sizeof *generator, error);
    if (!generator || !build(generator, options, error)) {
        sc_tv_sync_generator_destroy(generator);
        return NULL;
    }
    if (generator->lock)
        follow_reference(generator);
    draw(generator);
    return generator;
}

void sc_tv_sync_generator_destroy(sc_tv_sync_generator *generator)
{
    if (!generator)
        return;
    sc_tv_line_lock_destroy(generator->lock);
    sc_colour_lock_destroy(generator->colour);
    sc_secam_encoder_destroy(generator->secam);
    free(generator->lines);
    free(generator);
}

static void next_line(sc_tv_sync_generator *generator)
{
    sc_tv_line_clock_advance(&generator->clock);
    generator->ident = -generator->ident;
    if (generator->lock)
        follow_reference(generator);
    draw(generator);
}

void sc_tv_sync_generator_run(sc_tv_sync_generator *generator, const float *reference,
                              float *const *outputs, size_t count)
{
    for (size_t done = 0; done < count;) {
        if (generator->sent == generator->clock.samples)
            next_line(generator);
        const size_t left = generator->clock.samples - generator->sent;
        const size_t part = count - done < left ? count - done : left;
        if (generator->lock)
            sc_tv_line_lock_write(generator->lock, reference + done, part);
        for (size_t i = 0; i < generator->signal_count; i++)
            memcpy(outputs[i] + done, generator->lines + i * generator->stride + generator->sent,
                   part * sizeof(float));
        generator->sent += part;
        done += part;
    }
}
