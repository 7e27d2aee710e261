// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "progress.h"
#include "radio_options.h"

#include "io/path.h"
#include "io/pictures/sink.h"
#include "io/sound/sound_writer.h"
#include "picture/canvas.h"
#include "tv/receive/atv_demodulator.h"
#include "tv/receive/composite_decoder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { BLOCKS_AT_ONCE = 32, UNMODULATED_BLOCK = 512, AUDIO_RATE_HZ = 48000 };

typedef struct {
    sc_sample_reader *reader;
    sc_atv_demodulator *demodulator; // NULL for composite input
    sc_composite_decoder *decoder;
    sc_sink *sink;
    sc_sound_writer *sound;
    sc_canvas *still; // for a PNG: the best frame so far
    bool found;       // a whole frame has been received
    size_t block, floats;
    float *samples, *video, *audio;
} job;

static void close_job(job *work)
{
    sc_sample_reader_destroy(work->reader);
    sc_atv_demodulator_destroy(work->demodulator);
    sc_composite_decoder_destroy(work->decoder);
    sc_sink_destroy(work->sink);
    sc_sound_writer_close(work->sound);
    sc_canvas_destroy(work->still);
    free(work->samples);
    free(work->video);
    free(work->audio);
}

static bool open_receiver(job *work, const app_radio *radio, bool sound, sc_error *error)
{
    work->block = UNMODULATED_BLOCK;
    if (radio->modulated) {
        sc_atv_config config = radio->atv;
        config.audio_rate_hz = sound ? AUDIO_RATE_HZ : 0;
        // The demodulator needs the standard only for the usual system and FM's emphasis.
        if (strcasecmp(config.standard, "auto") == 0)
            config.standard = "mono-625";
        work->demodulator = sc_atv_demodulator_create(&config, error);
        if (!work->demodulator)
            return false;
        work->block = sc_atv_demodulator_block(work->demodulator);
    } else if (sound) {
        return sc_fail(error, "composite video has no sound: --audio needs --modulation am or fm");
    }
    work->decoder = sc_composite_decoder_create(radio->atv.standard, radio->atv.rate_hz, error);
    return work->decoder != NULL;
}

static bool open_input(job *work, const app_radio *radio, const char *path, sc_error *error)
{
    work->floats = (size_t)radio->format->floats;
    work->reader = sc_sample_reader_create(path, radio->format, error);
    work->samples = sc_allocate(BLOCKS_AT_ONCE * work->block * work->floats, sizeof(float), error);
    work->video = sc_allocate(work->block, sizeof(float), error);
    work->audio = sc_allocate(work->block, sizeof(float), error);
    return work->reader && work->samples && work->video && work->audio;
}

static bool open_outputs(job *work, const char *input, const char *pictures, const char *sound,
                         sc_error *error)
{
    if (sound && sc_path_is_same_file(sound, input))
        return sc_fail(error, "the sound would replace the input '%s'", input);
    if (sound && strcmp(sound, "-") == 0 && strcmp(pictures, "-") == 0)
        return sc_fail(error, "the pictures and the sound cannot both go to standard output");
    work->sink = sc_sink_create(pictures, error);
    if (!work->sink || !sc_sink_check(work->sink, error))
        return false;
    if (sound && !(work->sound = sc_sound_writer_open(sound, AUDIO_RATE_HZ, error)))
        return false;
    return !sc_path_ends_with(pictures, ".png") || (work->still = sc_canvas_create(false, error));
}

// A video starts with its first whole frame. A PNG is the last one, which has had the longest to
// settle; failing any, it is the last that had some signal.
static bool take_frame(job *work, const sc_run *run, sc_error *error)
{
    work->found = work->found || run->report.complete;
    if (!work->still)
        return !work->found || sc_sink_write(work->sink, run, error);
    const bool best = work->found ? run->report.complete : run->report.measured;
    return !best || sc_canvas_write(work->still, run, error);
}

static bool take_block(job *work, const float *samples, sc_error *error)
{
    const float *video = samples;
    if (work->demodulator) {
        video = work->video;
        const size_t count = sc_atv_demodulator_run(work->demodulator, samples, work->video,
                                                    work->sound ? work->audio : NULL);
        if (work->sound && !sc_sound_writer_write(work->sound, work->audio, count, error))
            return false;
    }
    for (size_t done = 0; done < work->block;) {
        done += sc_composite_decoder_write(work->decoder, video + done, work->block - done);
        sc_run run;
        if (sc_composite_decoder_read(work->decoder, &run) && !take_frame(work, &run, error))
            return false;
    }
    return true;
}

static bool decode(job *work, sc_error *error)
{
    const size_t room = BLOCKS_AT_ONCE * work->block;
    size_t count = room;
    while (count == room && !app_interrupted()) {
        if (!sc_sample_reader_read(work->reader, work->samples, room, &count, error))
            return app_interrupted();
        memset(work->samples + count * work->floats, 0,
               (room - count) * work->floats * sizeof(float));
        // A block of silence after the end pushes the last line out of the filters.
        for (size_t first = 0; first < room && first < count + work->block; first += work->block)
            if (!take_block(work, work->samples + first * work->floats, error))
                return false;
        app_progress("decoding", sc_sample_reader_progress(work->reader));
    }
    return true;
}

static app_status finish(job *work, const app_radio *radio)
{
    sc_error error;
    app_progress_clear();
    const sc_run *still = work->still ? sc_canvas_whole(work->still) : NULL;
    if (!work->found && !still) {
        fprintf(
            stderr, "sstvconv: no television picture found; check --rate, --format, --standard%s\n",
            radio->modulated ? ", --modulation, and --system or --polarity" : " and --modulation");
        return APP_NOTHING_FOUND;
    }
    if ((still && !sc_sink_write(work->sink, still, &error)) ||
        (work->sound && !sc_sound_writer_finish(work->sound, &error)))
        return app_fail(&error);
    if (!work->found)
        fputs("sstvconv: no frame was received whole, so the picture may be torn\n", stderr);
    return APP_DONE;
}

static app_status run(int argc, char **argv)
{
    app_radio radio = app_radio_defaults();
    radio.atv.standard = "auto";
    const char *output = NULL, *audio = NULL;
    bool no_denoise = false;
    const app_option options[] = {
        {"standard", 's', "NAME", "auto (the default), or any that tv-encode takes",
         .text = &radio.atv.standard},
        {"output", 'o', "FILE", "PICTURE.png, VIDEO.y4m, FOLDER/ or -", true, .text = &output},
        APP_RADIO_OPTIONS(radio),
        {"audio", 0, "FILE", "save the sound as well, at 48 kHz", .text = &audio},
        {"no-denoise", 0, NULL, "do not average a noisy picture over frames", .flag = &no_denoise},
        {0},
    };
    const app_operands operands = app_parse(&app_tv_decode, options, argc, argv);

    job work = {0};
    sc_error error;
    bool good = app_radio_settle(&radio, &error) &&
                open_receiver(&work, &radio, audio != NULL, &error) &&
                open_input(&work, &radio, operands.names[0], &error) &&
                open_outputs(&work, operands.names[0], output, audio, &error);
    if (good) {
        sc_composite_decoder_set_denoise(work.decoder, !no_denoise);
        good = decode(&work, &error);
    }
    const app_status status = good ? finish(&work, &radio) : app_fail(&error);
    close_job(&work);
    return status;
}

const app_command app_tv_decode = {
    .name = "tv-decode",
    .summary = "Turn composite video, or AM or FM television, into pictures",
    .usage = "SAMPLES --rate HZ -o PICTURE.png|VIDEO.y4m [OPTION]...",
    .details =
        "A PNG is the last whole frame. A video, or a folder of PNGs, starts with the first.\n"
        "With --modulation, the standard auto means system b unless told otherwise, and the\n"
        "625-line emphasis: for 525-line FM, name the standard.\n\n"
        "Examples:\n"
        "  sstvconv tv-decode video.f32 --rate 16M -o picture.png\n"
        "  sstvconv tv-decode capture.cs8 -s pal --rate 16M --modulation am --system i \\\n"
        "      --format cs8 -o video.y4m --audio sound.wav\n",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
