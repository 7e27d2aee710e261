// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "input.h"
#include "progress.h"

#include "base/choice.h"
#include "io/sound/sound_writer.h"
#include "sstv/mode.h"
#include "sstv/transmit/transmitter.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_ID_FOR_MMSSTV = 16 };

typedef struct {
    sc_sstv_transmitter_options transmitting;
    const char *input, *output, *station_id, *morse_id;
    double level, repeats;
} request;

typedef struct {
    sc_sstv_transmitter *transmitter;
    app_input *input;
    sc_sound_writer *writer;
    bool input_ended;
    uint64_t samples;
} encoder;

static request parse(int argc, char **argv)
{
    request asked = {.transmitting = {.rate_hz = 48000, .fit = "crop"},
                     .station_id = "",
                     .morse_id = "",
                     .level = SC_SSTV_USUAL_LEVEL,
                     .repeats = 1};
    sc_sstv_transmitter_options *to = &asked.transmitting;
    const app_option options[] = {
        {"mode", 'm', "MODE", "one of those that 'sstvconv modes' lists", true, .text = &to->mode},
        {"output", 'o', "AUDIO", "a .wav, .flac, .ogg or .mp3 file", true, .text = &asked.output},
        {"rate", 0, "HZ", "the sample rate, 8k to 192k (48k)", .number = &to->rate_hz},
        {"id", 0, "CALLSIGN", "send this in FSK after the picture", .text = &asked.station_id},
        {"morse-id", 0, "CALLSIGN", "send this in Morse after the picture",
         .text = &asked.morse_id},
        {"fit", 0, "HOW", "crop, pad or stretch to the mode's shape (crop)", .text = &to->fit},
        {"level", 0, "LEVEL", "the amplitude, up to 1 (0.7)", .number = &asked.level},
        {"repeats", 0, "N", "send each picture this many times (1)", .number = &asked.repeats},
        {"keying-tones", .help = "start with tones that key a VOX", .flag = &to->keying_tones},
        {"full-range", .help = "send YUV from 0 to 255, not in studio range",
         .flag = &to->full_range},
        {0}};
    asked.input = app_parse(&app_encode, options, argc, argv).names[0];
    return asked;
}

static bool open_all(encoder *job, request *asked, sc_error *error)
{
    if (!sc_check_range("the number of repeats", asked->repeats, 1, SC_SSTV_MOST_REPEATS, "",
                        error))
        return false;
    asked->transmitting.repeats = (int)asked->repeats;
    if (asked->transmitting.repeats != asked->repeats)
        return sc_fail(error, "--repeats takes a whole number, not %g", asked->repeats);
    job->transmitter = sc_sstv_transmitter_create(&asked->transmitting, error);
    if (!job->transmitter ||
        !sc_sstv_transmitter_set_level(job->transmitter, asked->level, error) ||
        !sc_sstv_transmitter_set_station_id(job->transmitter, asked->station_id, error) ||
        !sc_sstv_transmitter_set_morse_id(job->transmitter, asked->morse_id, error))
        return false;
    if (strlen(asked->station_id) > LONGEST_ID_FOR_MMSSTV)
        fprintf(stderr,
                "sstvconv: MMSSTV drops an ID of over %d characters, and this one has %zu\n",
                LONGEST_ID_FOR_MMSSTV, strlen(asked->station_id));
    const sc_sstv_mode *mode = sc_sstv_mode_named(asked->transmitting.mode, error);
    job->input = app_input_open(asked->input, sc_sstv_mode_raster(mode), 0, error);
    if (job->input)
        job->writer = sc_sound_writer_open(asked->output, asked->transmitting.rate_hz, error);
    return job->writer != NULL;
}

static bool take_input(encoder *job, sc_error *error)
{
    while (!job->input_ended && sc_sstv_transmitter_wants_input(job->transmitter)) {
        sc_run run;
        const sc_read read =
            app_interrupted() ? SC_READ_END : app_input_read(job->input, &run, error);
        if (read == SC_READ_FAILED)
            return false;
        job->input_ended = read == SC_READ_END;
        if (job->input_ended)
            sc_sstv_transmitter_finish(job->transmitter);
        else
            sc_sstv_transmitter_write(job->transmitter, &run);
    }
    return true;
}

static bool encode(encoder *job, const request *asked, sc_error *error)
{
    const double picture_samples =
        sc_sstv_transmitter_picture_s(job->transmitter) * asked->transmitting.rate_hz;
    float samples[4096];
    size_t count;
    do {
        if (!take_input(job, error))
            return false;
        count = sc_sstv_transmitter_read(job->transmitter, samples, SC_COUNT(samples));
        if (count > 0 && !sc_sound_writer_write(job->writer, samples, count, error))
            return false;
        job->samples += count;
        app_progress(asked->output, fmod((double)job->samples / picture_samples, 1));
    } while ((count > 0 || !job->input_ended) && !app_interrupted());
    return job->samples == 0 || sc_sound_writer_finish(job->writer, error);
}

static app_status run(int argc, char **argv)
{
    request asked = parse(argc, argv);
    encoder job = {0};
    sc_error error;
    const bool done = open_all(&job, &asked, &error) && encode(&job, &asked, &error);
    sc_sound_writer_close(job.writer);
    app_input_close(job.input);
    sc_sstv_transmitter_destroy(job.transmitter);
    if (!done)
        return app_fail(&error);
    if (job.samples > 0)
        return APP_DONE;
    sc_fail(&error, "no picture found in '%s'", asked.input);
    app_fail(&error);
    return APP_NOTHING_FOUND;
}

const app_command app_encode = {
    .name = "encode",
    .summary = "Turn a picture into SSTV audio",
    .usage = "PICTURE -m MODE -o AUDIO [OPTION]...",
    .details = "PICTURE may also be pattern:NAME, an SSTV recording, whose pictures are sent in\n"
               "turn, or a video, of which the frame that is current is sent again and again.\n\n"
               "Examples:\n"
               "  sstvconv encode photo.jpg -m martin1 -o photo.wav --id N0CALL\n"
               "  sstvconv encode pattern:bars -m classic-60 --repeats 3 -o - | aplay\n",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
