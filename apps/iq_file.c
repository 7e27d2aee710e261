// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_file.h"

#include "command.h"

#include "io/samples/reader.h"

#include <math.h>
#include <stdlib.h>

/// A slow pipe is read in pieces of this length, so that its pictures are not kept waiting.
#define PIECE_S 0.05

enum { MOST_SAMPLES = 8192 };

struct app_iq_file {
    sc_sample_reader *reader;
    sc_tuner *tuner;
    float samples[2 * MOST_SAMPLES];
    size_t room, used, count;
    bool ended, failed;
    sc_error failure;
};

static bool make_tuner(app_iq_file *file, sc_tuner_options options, sc_error *error)
{
    options.rate_hz = sc_sample_reader_rate_hz(file->reader);
    options.audio_rate_hz = SC_TUNER_AUDIO_RATE_HZ;
    if (options.rate_hz == 0)
        return sc_fail(error, "%s does not say its sample rate; give it with --rate, as in 1024k",
                       app_iq_file_name(file));
    sc_error cause;
    file->tuner = sc_tuner_create(&options, &cause);
    if (!file->tuner)
        return sc_fail(error, "cannot decode %s: %s", app_iq_file_name(file), cause.text);
    file->room = (size_t)fmin(MOST_SAMPLES, PIECE_S * options.rate_hz);
    return true;
}

app_iq_file *app_iq_file_open(const char *path, const char *format, sc_tuner_options options,
                              sc_error *error)
{
    app_iq_file *file = sc_allocate(1, sizeof *file, error);
    if (!file)
        return NULL;
    file->reader = sc_sample_reader_open(
        path, (sc_sample_options){format, options.rate_hz, SC_SAMPLES_COMPLEX}, error);
    if (file->reader && make_tuner(file, options, error))
        return file;
    app_iq_file_close(file);
    return NULL;
}

void app_iq_file_close(app_iq_file *file)
{
    if (!file)
        return;
    sc_sample_reader_destroy(file->reader);
    sc_tuner_destroy(file->tuner);
    free(file);
}

const char *app_iq_file_name(const app_iq_file *file)
{
    return sc_sample_reader_name(file->reader);
}

static void refill(app_iq_file *file)
{
    file->used = file->count = 0;
    if (!file->failed && !app_interrupted())
        file->failed = !sc_sample_reader_read(file->reader, file->samples, file->room, &file->count,
                                              &file->failure);
    file->ended = file->count == 0;
    if (file->ended)
        sc_tuner_finish(file->tuner);
}

size_t app_iq_file_read(app_iq_file *file, float *audio, size_t room)
{
    for (;;) {
        const size_t count = sc_tuner_read(file->tuner, audio, room);
        if (count > 0 || file->ended)
            return count;
        if (file->used == file->count)
            refill(file);
        file->used +=
            sc_tuner_write(file->tuner, file->samples + 2 * file->used, file->count - file->used);
    }
}

bool app_iq_file_failed(const app_iq_file *file, sc_error *error)
{
    if (file->failed)
        *error = file->failure;
    return file->failed;
}

double app_iq_file_progress(const app_iq_file *file)
{
    return sc_sample_reader_progress(file->reader);
}
