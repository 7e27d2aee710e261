// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/transmit/modulator.h"

#include "base/number.h"
#include "sstv/header.h"
#include "sstv/transmit/synthesizer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    sc_sstv_tones tones;
    int next;
} tone_queue;

struct sc_sstv_modulator {
    sc_synthesizer *synthesizer;
    size_t floats_per_sample;
    float level;
    bool sending, closed;

    sc_sstv_mode mode;
    sc_sstv_range range;
    tone_queue before, after;
    int cycle, segment;
    bool has_rows;
    float last_value;
    sc_pixel rows[2 * SC_MAX_SIDE];
    float values[SC_MAX_SIDE], second_row[SC_MAX_SIDE];
};

sc_sstv_modulator *sc_sstv_modulator_create(double rate_hz, bool analytic, sc_error *error)
{
    sc_sstv_modulator *modulator = sc_allocate(1, sizeof *modulator, error);
    if (!modulator)
        return NULL;
    modulator->floats_per_sample = analytic ? 2 : 1;
    modulator->level = 1;
    modulator->synthesizer = sc_synthesizer_create(rate_hz, analytic, error);
    if (modulator->synthesizer)
        return modulator;
    sc_sstv_modulator_destroy(modulator);
    return NULL;
}

void sc_sstv_modulator_destroy(sc_sstv_modulator *modulator)
{
    if (modulator)
        sc_synthesizer_destroy(modulator->synthesizer);
    free(modulator);
}

bool sc_sstv_modulator_set_level(sc_sstv_modulator *modulator, double level, sc_error *error)
{
    if (!sc_check_range("the level", level, 0, 1, "", error))
        return false;
    modulator->level = (float)level;
    return true;
}

void sc_sstv_modulator_start(sc_sstv_modulator *modulator, const sc_sstv_frame *frame)
{
    if (modulator->closed)
        sc_synthesizer_reset(modulator->synthesizer);
    modulator->mode = frame->mode;
    modulator->range = frame->range;
    modulator->before = modulator->after = (tone_queue){0};
    if (frame->keying_tones)
        sc_sstv_add_keying_tones(&modulator->before.tones);
    sc_sstv_add_header(&modulator->before.tones, &frame->mode);
    sc_sstv_add_lead_sync(&modulator->before.tones, &frame->mode);
    if (frame->station_id && *frame->station_id)
        sc_sstv_add_station_id(&modulator->after.tones, &frame->mode, frame->station_id);
    modulator->cycle = modulator->segment = 0;
    modulator->has_rows = modulator->closed = false;
    modulator->sending = true;
}

/// Keying tones and the station ID are frequencies, even around the AM mode.
static bool add_next_tone(sc_sstv_modulator *modulator, tone_queue *queue)
{
    static const sc_sstv_band frequencies = {0};
    if (queue->next == queue->tones.count)
        return false;
    const sc_sstv_tone tone = queue->tones.tone[queue->next++];
    const float hz = (float)tone.hz;
    sc_synthesizer_add(modulator->synthesizer, &frequencies, &hz, 1, tone.ms);
    return true;
}

static void scan(sc_sstv_modulator *modulator, const sc_sstv_segment *segment)
{
    const size_t width = (size_t)modulator->mode.width;
    const sc_pixel *row = modulator->rows + (size_t)segment->first_row * width;
    const sc_sstv_band *band = modulator->mode.band;
    float *values = modulator->values;
    sc_sstv_pixels_to_plane(segment->plane, modulator->range, row, width, values);
    if (segment->rows == 2) {
        sc_sstv_pixels_to_plane(segment->plane, modulator->range, row + width, width,
                                modulator->second_row);
        for (size_t x = 0; x < width; x++)
            values[x] = (values[x] + modulator->second_row[x]) / 2;
    }
    for (size_t x = 0; x < width; x++)
        values[x] = (float)(band->black + (band->white - band->black) / 255 * values[x]);
}

static bool between_fields(const sc_sstv_modulator *modulator)
{
    return sc_sstv_cycle_row(&modulator->mode, modulator->cycle) < 0;
}

/// A second field's pulse comes in the middle of a line, which starts the monitor's downward sweep
/// half a line early and so puts that field's lines between those of the first.
static void cover_with_frame_pulse(sc_sstv_modulator *modulator, const sc_sstv_segment *segment)
{
    const sc_sstv_mode *mode = &modulator->mode;
    const double from_ms = (between_fields(modulator) ? sc_sstv_cycle_ms(mode) / 2 : 0) -
                           sc_sstv_segment_start_ms(mode, modulator->segment);
    const double pixels_per_ms = mode->width / segment->ms;
    const int from = (int)lround(from_ms * pixels_per_ms);
    const int to = (int)lround((from_ms + mode->frame_pulse_ms) * pixels_per_ms);
    for (int x = sc_max(from, 0); x < sc_min(to, mode->width); x++)
        modulator->values[x] = (float)mode->band->sync;
}

/// Fills `values`, and returns their count.
static int render(sc_sstv_modulator *modulator, const sc_sstv_segment *segment)
{
    switch (segment->kind) {
    case SC_SSTV_SYNC:
        modulator->values[0] = (float)modulator->mode.band->sync;
        break;
    case SC_SSTV_TONE:
        modulator->values[0] = (float)segment->hz;
        break;
    case SC_SSTV_HOLD:
        modulator->values[0] = modulator->last_value;
        break;
    case SC_SSTV_SCAN:
        scan(modulator, segment);
        if (modulator->cycle == 0 || between_fields(modulator))
            cover_with_frame_pulse(modulator, segment);
        return modulator->mode.width;
    }
    return 1;
}

static void add_next_segment(sc_sstv_modulator *modulator)
{
    const sc_sstv_mode *mode = &modulator->mode;
    const sc_sstv_segment *segment = &mode->segments[modulator->segment];
    const int count = render(modulator, segment);
    sc_synthesizer_add(modulator->synthesizer, mode->band, modulator->values, count, segment->ms);
    modulator->last_value = modulator->values[count - 1];
    if (++modulator->segment < mode->segment_count)
        return;
    modulator->segment = 0;
    modulator->cycle++;
    modulator->has_rows = between_fields(modulator);
    if (modulator->has_rows)
        memset(modulator->rows, 0, sizeof modulator->rows);
}

/// Gives the synthesizer the next span of the frame, unless there is none or it needs rows.
static bool advance(sc_sstv_modulator *modulator)
{
    if (!modulator->sending)
        return false;
    if (add_next_tone(modulator, &modulator->before))
        return true;
    if (modulator->cycle == sc_sstv_cycle_count(&modulator->mode)) {
        modulator->sending = add_next_tone(modulator, &modulator->after);
        return modulator->sending;
    }
    if (!modulator->has_rows)
        return false;
    add_next_segment(modulator);
    return true;
}

size_t sc_sstv_modulator_read(sc_sstv_modulator *modulator, float *samples, size_t count)
{
    size_t done = 0;
    do
        done += sc_synthesizer_read(modulator->synthesizer, modulator->level,
                                    samples + done * modulator->floats_per_sample, count - done);
    while (done < count && advance(modulator));
    return done;
}

int sc_sstv_modulator_wanted_row(const sc_sstv_modulator *modulator)
{
    return modulator->sending ? sc_sstv_cycle_row(&modulator->mode, modulator->cycle) : -1;
}

void sc_sstv_modulator_write_rows(sc_sstv_modulator *modulator, const sc_pixel *pixels)
{
    const sc_sstv_mode *mode = &modulator->mode;
    memcpy(modulator->rows, pixels, sizeof(sc_pixel) * mode->rows_per_cycle * mode->width);
    modulator->has_rows = true;
}

double sc_sstv_modulator_lead_s(const sc_sstv_modulator *modulator)
{
    return modulator->closed ? 0 : sc_synthesizer_backlog_s(modulator->synthesizer);
}

void sc_sstv_modulator_close(sc_sstv_modulator *modulator)
{
    sc_synthesizer_close(modulator->synthesizer, modulator->sending);
    modulator->sending = false;
    modulator->closed = true;
}
