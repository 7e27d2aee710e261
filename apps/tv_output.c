// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv_output.h"

#include "io/samples/writer.h"
#include "tv/transmit/atv_modulator.h"
#include "tv/transmit/composite_encoder.h"

#include <stdlib.h>

enum {
    CHUNK = 32768,     // stays in the second-level cache
    AUDIO_CHUNK = 256, // little enough that the modulator always has room for it
};

struct app_tv_output {
    float composite[CHUNK], radio[2 * CHUNK];
    sc_composite_encoder *encoder;
    sc_atv_modulator *modulator;
    sc_sound_reader *sound; ///< NULL once it has ended
    sc_sample_writer *writer;
};

app_tv_output *app_tv_output_open(const char *path, const app_radio *radio, sc_sound_reader *sound,
                                  sc_error *error)
{
    app_tv_output *output = sc_allocate(1, sizeof *output, error);
    if (!output)
        return NULL;
    output->sound = sound;
    if ((!radio->modulated ||
         (output->modulator = sc_atv_modulator_create(&radio->atv, false, error))) &&
        (output->encoder =
             sc_composite_encoder_create(radio->atv.standard, radio->atv.rate_hz, error)) &&
        (output->writer = sc_sample_writer_open(path, radio->format, radio->atv.rate_hz, error)))
        return output;
    app_tv_output_close(output);
    return NULL;
}

void app_tv_output_close(app_tv_output *output)
{
    if (!output)
        return;
    sc_composite_encoder_destroy(output->encoder);
    sc_atv_modulator_destroy(output->modulator);
    sc_sample_writer_destroy(output->writer);
    free(output);
}

static const float *modulate(app_tv_output *output, size_t count)
{
    while (output->sound && sc_atv_modulator_sound_lasts(output->modulator) < count) {
        float audio[AUDIO_CHUNK];
        const size_t heard = sc_sound_reader_read(output->sound, audio, AUDIO_CHUNK);
        sc_atv_modulator_write_sound(output->modulator, audio, heard);
        if (heard < AUDIO_CHUNK)
            output->sound = NULL;
    }
    sc_atv_modulator_run(output->modulator, output->composite, output->radio, count);
    return output->radio;
}

bool app_tv_output_write(app_tv_output *output, const sc_run *frame, uint64_t *samples_left,
                         sc_error *error)
{
    if (!sc_composite_encoder_write(output->encoder, frame, error))
        return false;
    for (;;) {
        const size_t room = *samples_left < CHUNK ? (size_t)*samples_left : CHUNK;
        const size_t count = sc_composite_encoder_read(output->encoder, output->composite, room);
        if (count == 0)
            return true;
        const float *samples = output->modulator ? modulate(output, count) : output->composite;
        if (!sc_sample_writer_write(output->writer, samples, count, error))
            return false;
        *samples_left -= count;
    }
}

bool app_tv_output_finish(app_tv_output *output, sc_error *error)
{
    return sc_sample_writer_finish(output->writer, error);
}
