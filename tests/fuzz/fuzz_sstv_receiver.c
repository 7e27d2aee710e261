// SPDX-License-Identifier: GPL-3.0-or-later
// Fuzzes the SSTV receiver. Random bytes never look like a picture, so the input is a script: it
// chooses the options, then plays headers and lines of its choice and damages them.
#include "sstv/header.h"
#include "sstv/receive/baseband_block.h"
#include "sstv/receive/receiver.h"

#include <math.h>
#include <stdlib.h>

enum {
    HEADER_BYTES = 3,
    STEP_BYTES = 4,
    MOST_STEPS = 16,
    MOST_SAMPLES = 1 << 16,
    PIECE = 512,
    ECHO = 9
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    sc_receiver_options options;
    sc_receiver *receiver;
    const sc_sstv_mode *mode;
    double turns, owed, speed, offset_hz, time_s;
    float level, noise, echo, past[ECHO];
    int side; ///< -1 for the wrong sideband
    uint32_t random;
    size_t sent;
} rig;

static const sc_sstv_mode *mode_of(uint8_t byte)
{
    const int index = byte % (SC_SSTV_RECEIVED_COUNT + SC_SSTV_VARIANT_COUNT);
    return index < SC_SSTV_RECEIVED_COUNT ? sc_sstv_received_mode(index)
                                          : &sc_sstv_variants[index - SC_SSTV_RECEIVED_COUNT];
}

static void drain(rig *r)
{
    sc_run run;
    while (sc_receiver_read(r->receiver, &run)) {
        if (!sc_run_check(&run, NULL) || run.time_s < r->time_s ||
            run.pixels[sc_run_pixels(&run) - 1].a != 255)
            abort();
        r->time_s = run.time_s;
    }
}

static float random_value(rig *r)
{
    r->random = r->random * 1664525 + 1013904223;
    return (float)(r->random >> 8) / (1 << 23) - 1;
}

static void play(rig *r, double hz, double amplitude, double ms)
{
    for (r->owed += ms * r->options.rate_hz / 1000 / r->speed; r->owed >= 1;) {
        float samples[PIECE];
        const size_t count = r->owed < PIECE ? (size_t)r->owed : PIECE;
        r->owed -= (double)count;
        if ((r->sent += count) > MOST_SAMPLES)
            continue;
        for (size_t i = 0; i < count; i++) {
            r->turns +=
                (SC_CENTRE_HZ + r->side * (hz - SC_CENTRE_HZ) + r->offset_hz) / r->options.rate_hz;
            float *past = &r->past[(r->sent - count + i) % ECHO];
            const float now = (float)(amplitude * sin(2 * M_PI * r->turns));
            samples[i] = r->level * (now + r->echo * *past + r->noise * random_value(r));
            *past = now;
        }
        for (size_t taken = 0; taken < count; drain(r))
            taken += sc_receiver_write(r->receiver, samples + taken, count - taken);
    }
}

static void play_cycles(rig *r, int count)
{
    const sc_sstv_band *band = r->mode->band;
    for (int i = 0; i < count * r->mode->segment_count; i++) {
        const sc_sstv_segment *segment = &r->mode->segments[i % r->mode->segment_count];
        const double video = band->black + (band->white - band->black) * fabsf(random_value(r));
        const double level = segment->kind == SC_SSTV_SYNC   ? band->sync
                             : segment->kind == SC_SSTV_TONE ? segment->hz
                                                             : video;
        const bool am = band->am_carrier_hz > 0;
        play(r, am ? band->am_carrier_hz : level, am ? level : 1, segment->ms);
    }
}

static void play_header_or_id(rig *r, bool header)
{
    sc_sstv_tones tones = {0};
    if (header)
        sc_sstv_add_header(&tones, r->mode);
    else
        sc_sstv_add_station_id(&tones, r->mode, "N0CALL");
    for (int i = 0; i < tones.count; i++)
        play(r, tones.tone[i].hz, 1, tones.tone[i].ms);
}

static void take_step(rig *r, const uint8_t step[STEP_BYTES])
{
    static const float levels[] = {0.5f, 1, 1e-3f, 1e-7f, 9e5f, 0, NAN, INFINITY};
    switch (step[0] % 9) {
    case 0:
        r->mode = mode_of(step[1]);
        play_header_or_id(r, true);
        break;
    case 1:
        play_header_or_id(r, false);
        break;
    case 2:
        play(r, step[1] & 1 ? r->mode->band->sync : 16.0 * step[1], 1, step[2]);
        break;
    case 3:
        r->speed = 1 + (step[1] - 128) * (step[1] & 1 ? 8e-4 : 4e-5);
        r->offset_hz = 5.5 * (step[2] - 128);
        break;
    case 4:
        r->level = levels[step[1] % 8];
        r->noise = (float)step[2] / 128;
        break;
    case 5:
        r->options.mode = step[1] & 1 ? mode_of(step[2])->name : NULL;
        sc_receiver_configure(r->receiver, &r->options, NULL);
        break;
    case 6:
        sc_receiver_finish(r->receiver);
        drain(r);
        break;
    case 8:
        r->side = -r->side;
        r->echo = (float)step[1] / 256;
        break;
    default:
        break;
    }
    play_cycles(r, step[3] % 24);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_BYTES)
        return 0;
    rig r = {.options = {.rate_hz = 8000 + 12.5 * data[0],
                         .restore = data[1] & 3,
                         .combine = data[1] & 4,
                         .full_range = data[1] & 8,
                         .plain = data[1] >= 224},
             .mode = mode_of(data[2]),
             .speed = 1,
             .side = 1,
             .level = 0.5f};
    r.receiver = sc_receiver_create(&r.options, NULL);
    for (size_t step = 0; step < MOST_STEPS && HEADER_BYTES + (step + 1) * STEP_BYTES <= size;
         step++)
        take_step(&r, data + HEADER_BYTES + step * STEP_BYTES);
    sc_receiver_finish(r.receiver);
    drain(&r);
    sc_receiver_destroy(r.receiver);
    return 0;
}
