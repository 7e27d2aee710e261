// SPDX-License-Identifier: GPL-3.0-or-later
// Fuzzes everything that locks to television. Random bytes never look like a sync, so the input
// is a script: it chooses a standard and a rate, then plays black-and-burst and damages it.
#include "tv/amplifier.h"
#include "tv/receive/atv_demodulator.h"
#include "tv/receive/composite_decoder.h"
#include "tv/sync_generator.h"
#include "tv/transmit/atv_modulator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_BYTES = 3, STEP_BYTES = 6, MOST_STEPS = 24, MOST_SAMPLES = 1 << 16 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    sc_tv_sync_generator *source, *genlock;
    sc_atv_modulator *modulator;
    sc_atv_demodulator *demodulator;
    sc_video_amplifier *amplifier;
    sc_composite_decoder *decoder;
    double time_s;
    float video[MOST_SAMPLES], other[MOST_SAMPLES], radio[2 * MOST_SAMPLES];
} rig;

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_finite(const float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        require(isfinite(samples[i]));
}

static void damage(float *samples, size_t count, const uint8_t step[STEP_BYTES])
{
    float raw; // any float at all
    memcpy(&raw, step + 2, sizeof raw);
    const float amount = (float)(step[2] - 128) / 64;
    const size_t period = 1 + step[3] + 256 * (size_t)(step[4] % 64);
    for (size_t i = 0; i < count; i++) {
        switch (step[1] % 8) {
        case 1:
            samples[i] *= raw;
            break;
        case 2:
            samples[i] += amount;
            break;
        case 3:
            samples[i] = i % period < step[5] ? raw : samples[i];
            break;
        case 4:
            samples[i] = i % period < period * step[5] / 256 ? amount : 0;
            break;
        case 5:
            samples[i] += amount * (float)(i * i * 2654435761u >> 8 & 255) / 256;
            break;
        case 6:
            samples[i] = samples[i + i / period < count ? i + i / period : i];
            break;
        case 7:
            samples[i] += i >= period ? amount / 4 * samples[i - period] : 0;
            break;
        default:
            return;
        }
    }
}

static void through_radio(rig *test, size_t count, const uint8_t step[STEP_BYTES])
{
    sc_atv_modulator_run(test->modulator, test->video, test->radio, count);
    if (step[1] & 8)
        damage(test->radio, 2 * count, step);
    const size_t block = sc_atv_demodulator_block(test->demodulator);
    for (size_t i = 0; i + block <= count; i += block) {
        const size_t sound = sc_atv_demodulator_run(test->demodulator, test->radio + 2 * i,
                                                    test->video + i, test->other);
        require(sound < block);
        require_finite(test->other, sound);
        require_finite(test->video + i, block);
    }
}

static void play(rig *test, const uint8_t step[STEP_BYTES])
{
    const size_t count = 1 + (size_t)step[0] * step[0];
    sc_tv_sync_generator_run(test->source, NULL, (float *[]){test->video}, count);
    if (!test->demodulator || !(step[1] & 8))
        damage(test->video, count, step);
    if (test->demodulator)
        through_radio(test, count, step);

    sc_tv_sync_generator_run(test->genlock, test->video, (float *[]){test->other}, count);
    require_finite(test->other, count);
    sc_video_amplifier_run(test->amplifier, test->video, test->other, count);
    require_finite(test->other, count);
    for (size_t done = 0; done < count;) {
        done += sc_composite_decoder_write(test->decoder, test->video + done, count - done);
        sc_run run;
        if (sc_composite_decoder_read(test->decoder, &run)) {
            require(sc_run_check(&run, NULL) && run.time_s >= test->time_s);
            test->time_s = run.time_s;
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_BYTES)
        return 0;
    const sc_tv_standard *standard = &sc_tv_standards[data[0] % sc_tv_standard_count];
    const double rate_hz = sc_tv_least_rate_hz(standard) + 40e3 * data[1];
    sc_tv_sync_generator_options options = {standard->name, rate_hz,
                                            (const char *[]){"black-and-burst"}, 1, false};
    rig *test = calloc(1, sizeof *test);
    test->source = sc_tv_sync_generator_create(&options, NULL);
    options.genlock = true;
    test->genlock = sc_tv_sync_generator_create(&options, NULL);
    test->amplifier = sc_video_amplifier_create(rate_hz, NULL);
    sc_video_amplifier_set_fade(test->amplifier, 0.5, NULL);
    test->decoder =
        sc_composite_decoder_create(data[2] & 1 ? "auto" : standard->name, rate_hz, NULL);
    sc_composite_decoder_set_quality(test->decoder, data[2] & 64 ? "best" : "fast", NULL);
    if (data[2] & 2) {
        const sc_atv_config config = {standard->name,
                                      data[2] & 4 ? "fm" : "am",
                                      rate_hz,
                                      data[2] & 8 ? 48000 : 0,
                                      data[2] & 16 ? "l" : "auto",
                                      rate_hz / 2.1,
                                      "positive",
                                      data[2] & 32,
                                      5.5e6};
        test->modulator = sc_atv_modulator_create(&config, false, NULL);
        sc_atv_reception reception = {.given = config};
        if (data[2] & 128)
            reception.given.standard = reception.given.modulation = "auto";
        if (test->modulator)
            test->demodulator = sc_atv_demodulator_create(&reception, NULL);
    }

    for (size_t i = 0; i < (size - HEADER_BYTES) / STEP_BYTES && i < MOST_STEPS; i++)
        play(test, data + HEADER_BYTES + i * STEP_BYTES);

    sc_composite_decoder_finish(test->decoder);
    for (sc_run run; sc_composite_decoder_read(test->decoder, &run);)
        require(sc_run_check(&run, NULL));

    sc_tv_sync_generator_destroy(test->source);
    sc_tv_sync_generator_destroy(test->genlock);
    sc_atv_modulator_destroy(test->modulator);
    sc_atv_demodulator_destroy(test->demodulator);
    sc_video_amplifier_destroy(test->amplifier);
    sc_composite_decoder_destroy(test->decoder);
    free(test);
    return 0;
}
