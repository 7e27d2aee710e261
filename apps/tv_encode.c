// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "input.h"
#include "progress.h"
#include "tv_output.h"

#include "io/path.h"
#include "io/pictures/y4m_reader.h"
#include "io/samples/writer.h"
#include "tv/transmit/composite_encoder.h"
#include "video/framestore.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define STILL_S 1.0
#define LONGEST_S 1e7
#define SILENT_AUDIO_RATE_HZ 48000

typedef struct {
    const char *input_name, *output_path, *audio_path;
    double start_s, seconds; ///< `seconds` is NaN for the input's own length
    bool no_sound;
    app_radio radio;

    const sc_tv_standard *standard;
    app_input *input;
    sc_framestore *store;
    bool input_ended, still;
    sc_run frame;    ///< the latest
    uint64_t frames; ///< that the store has given
    sc_sound_reader *sound;
    app_tv_output *output;
} encoding;

/// Finds every mistake that needs no input to be read.
static bool check_options(encoding *job, sc_error *error)
{
    app_radio *radio = &job->radio;
    radio->atv.audio_rate_hz = job->no_sound ? 0 : SILENT_AUDIO_RATE_HZ;
    sc_atv_channel channel;
    job->standard = sc_tv_standard_find(radio->atv.standard, error);
    if (!job->standard || !app_radio_settle(radio, error) ||
        !(radio->modulated ? sc_atv_channel_init(&channel, &radio->atv, error)
                           : sc_tv_check_rate(job->standard, radio->atv.rate_hz, error)))
        return false;
    radio->format =
        sc_sample_format_to_write(job->output_path, radio->format_name, radio->modulated, error);
    if (!radio->format)
        return false;
    if (job->audio_path && (job->no_sound || !radio->modulated))
        return sc_fail(error,
                       "--audio needs a sound carrier: --modulation am or fm, without --no-sound");
    if (strcmp(job->output_path, "-") == 0 && isatty(STDOUT_FILENO))
        return sc_fail(error, "samples cannot go to a terminal: name a file, or use a pipe");
    if (job->audio_path && sc_path_is_same_file(job->audio_path, job->output_path))
        return sc_fail(error, "the output would replace the sound '%s'", job->audio_path);
    return sc_check_range("--start", job->start_s, 0, LONGEST_S, "s", error) &&
           (isnan(job->seconds) ||
            sc_check_range("--seconds", job->seconds, 1e-6, LONGEST_S, "s", error));
}

/// The store is made for the first picture, so that it is scaled no more than it must be.
static bool store(encoding *job, const sc_run *run, sc_error *error)
{
    const sc_framestore_options options = {sc_composite_encoder_raster_for(job->standard, run),
                                           sc_tv_frame_hz(job->standard), .live = false};
    if (!job->store && !(job->store = sc_framestore_create(&options, error)))
        return false;
    job->still = run->frame_rate_hz == 0 && !run->report.mode[0];
    sc_framestore_write(job->store, run);
    return true;
}

/// Video at the standard's own rate needs no store, and so is spared a copy of each frame.
static bool in_step(const encoding *job, const sc_run *run)
{
    return !job->store && run->finished && run->rows == run->raster.height &&
           fabs(run->frame_rate_hz / sc_tv_frame_hz(job->standard) - 1) < 1e-9;
}

/// At the end, job->frame stays as it was.
static sc_read next_frame(encoding *job, sc_error *error)
{
    while (!job->store || !sc_framestore_read(job->store, &job->frame)) {
        if (job->input_ended)
            return SC_READ_END;
        sc_run run;
        const sc_read outcome = app_input_read(job->input, &run, error);
        job->input_ended = outcome != SC_READ_OK || app_interrupted();
        if (outcome == SC_READ_FAILED && !app_interrupted())
            return outcome;
        if (!job->input_ended && in_step(job, &run)) {
            job->frame = run;
            break;
        }
        if (!job->input_ended && !store(job, &run, error))
            return SC_READ_FAILED;
        if (job->input_ended && job->store)
            sc_framestore_finish(job->store);
    }
    job->frames++;
    return SC_READ_OK;
}

/// Reads as far as the frame at --start.
static bool open_pictures(encoding *job, sc_error *error)
{
    job->input = app_input_open(job->input_name, sc_composite_encoder_raster(job->standard),
                                sc_tv_frame_hz(job->standard), error);
    if (!job->input)
        return false;
    sc_read outcome;
    do
        outcome = next_frame(job, error);
    while (outcome == SC_READ_OK && job->frame.time_s + job->frame.duration_s / 2 < job->start_s);
    return outcome != SC_READ_FAILED;
}

/// The input's own sound, if it is a file that has any. Y4M never has.
static sc_sound_reader *own_sound(const encoding *job)
{
    sc_input *input =
        sc_path_is_stream(job->input_name) ? NULL : sc_input_open(job->input_name, NULL);
    if (input && app_input_is_recording(job->input))
        return sc_sound_reader_adopt(input, NULL);
    if (input && !sc_y4m_recognised(input))
        return sc_sound_reader_adopt_track(input, NULL);
    sc_input_close(input);
    return NULL;
}

static bool open_sound(encoding *job, sc_error *error)
{
    if (!job->radio.modulated || job->no_sound || (job->still && !job->audio_path))
        return true;
    job->sound = job->audio_path ? sc_sound_reader_open(job->audio_path, error) : own_sound(job);
    if (!job->sound)
        return !job->audio_path;

    job->radio.atv.audio_rate_hz = sc_sound_reader_rate_hz(job->sound);
    float skipped[1024];
    size_t left = job->audio_path ? 0 : (size_t)(job->frame.time_s * job->radio.atv.audio_rate_hz);
    for (size_t count = 1; left > 0 && count > 0; left -= count)
        count = sc_sound_reader_read(job->sound, skipped, left < 1024 ? left : 1024);
    return true;
}

/// With a length to fill, the last frame is repeated when the input has ended.
static bool write_frames(encoding *job, sc_error *error)
{
    const bool timed = !isnan(job->seconds);
    const uint64_t total =
        timed ? (uint64_t)llround(job->seconds * job->radio.atv.rate_hz) : UINT64_MAX;
    for (uint64_t left = total;;) {
        if (!app_tv_output_write(job->output, &job->frame, &left, error))
            return false;
        app_progress("encoding",
                     timed ? 1 - (double)left / (double)total : app_input_progress(job->input));
        if (left == 0 || app_interrupted())
            return true;
        const sc_read outcome = next_frame(job, error);
        if (outcome == SC_READ_FAILED)
            return false;
        if (outcome == SC_READ_END && !timed)
            return true;
    }
}

static app_status encode(encoding *job, sc_error *error)
{
    if (!check_options(job, error) || !open_pictures(job, error))
        return app_fail(error);
    if (job->frames == 0) {
        sc_fail(error, "no picture found in '%s'", job->input_name);
        app_fail(error);
        return APP_NOTHING_FOUND;
    }
    if (isnan(job->seconds) &&
        (job->still || strstr(job->input_name, "pattern:") == job->input_name))
        job->seconds = STILL_S;
    const bool done =
        open_sound(job, error) &&
        (job->output = app_tv_output_open(job->output_path, &job->radio, job->sound, error)) &&
        write_frames(job, error) && app_tv_output_finish(job->output, error) &&
        !(job->sound && sc_sound_reader_failed(job->sound, error));
    if (done && job->sound && sc_sound_reader_damaged(job->sound, error))
        fprintf(stderr, "sstvconv: %s\n", error->text);
    return done ? APP_DONE : app_fail(error);
}

static app_status run(int argc, char **argv)
{
    encoding job = {.seconds = NAN, .radio = app_radio_defaults()};
    const app_option options[] = {
        {"standard", 's', "NAME", "pal, ntsc, secam, or another from the list below", true,
         .text = &job.radio.atv.standard},
        {"output", 'o', "SAMPLES", "the file to write", true, .text = &job.output_path},
        {"seconds", 0, "N", "the length (that of the input; 1 for a still or pattern)",
         .number = &job.seconds},
        {"start", 0, "N", "skip this many seconds of the input", .number = &job.start_s},
        APP_RADIO_OPTIONS(job.radio),
        {"audio", 0, "FILE", "the sound to send (the input's own, or silence)",
         .text = &job.audio_path},
        {"no-sound", 0, NULL, "leave the sound carrier out", .flag = &job.no_sound},
        {0},
    };
    job.input_name = app_parse(&app_tv_encode, options, argc, argv).names[0];

    sc_error error;
    const app_status status = encode(&job, &error);
    app_tv_output_close(job.output);
    sc_sound_reader_close(job.sound);
    sc_framestore_destroy(job.store);
    app_input_close(job.input);
    return status;
}

const app_command app_tv_encode = {
    .name = "tv-encode",
    .summary = "Make composite video, or AM or FM television",
    .usage = "INPUT -s STANDARD --rate HZ -o SAMPLES [OPTION]...",
    .details =
        "INPUT is a picture, a video, an SSTV recording, or pattern:NAME. A recording is shown\n"
        "as it arrives, row by row; --start skips to a later time. If the input is shorter\n"
        "than --seconds, its last picture stays. A second of f32 at 16M takes 64 MB.\n\n"
        "With no --format, the extension gives it, and otherwise it is floats. NAME.wav is\n"
        "WAV, and NAME.sigmf is a pair of SigMF files; both carry the rate.\n\n"
        "Standards: pal, ntsc, secam, pal-m, pal-n, pal-60, ntsc-4.43, ntsc-j, mono-625,\n"
        "mono-525, and the progressive pal-624, ntsc-524, mono-624, mono-524.\n\n"
        "Examples:\n"
        "  sstvconv tv-encode pattern:test-card -s pal --rate 16M -o card.f32\n"
        "  sstvconv tv-encode sstv.wav -s ntsc --rate 13.5M --start 120 --seconds 1 -o sstv.f32\n"
        "  sstvconv tv-encode film.mp4 -s pal --rate 16M --modulation am --system i -o film.cs8\n",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
