// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "progress.h"
#include "recording.h"
#include "report.h"

#include "io/path.h"
#include "io/pictures/sink.h"

#include <limits.h>
#include <string.h>

typedef struct {
    sc_receiver_options receiver;
    const char *output;
    bool json;
    sc_sink *sink;
    long pictures;
    bool failed;
} decoding;

/// A fault with one file or one picture is told, and the work goes on.
static void complain(decoding *job, const sc_error *error)
{
    app_fail(error);
    job->failed = true;
}

static void save(decoding *job, const sc_run *run)
{
    sc_error error;
    if (!sc_sink_write(job->sink, run, &error))
        complain(job, &error);
    if (!run->finished)
        return;
    job->pictures++;
    app_progress_clear();
    FILE *stream = strcmp(job->output, "-") == 0 ? stderr : stdout;
    (job->json ? app_report_json : app_report_text)(stream, sc_sink_saved(job->sink), &run->report);
}

static void decode_file(decoding *job, const char *path)
{
    sc_error error;
    sc_input *file = sc_input_open(path, &error);
    app_recording *recording = file ? app_recording_create(file, job->receiver, &error) : NULL;
    if (!recording) {
        complain(job, &error);
        return;
    }
    const long before = job->pictures;
    for (sc_run run; app_recording_read(recording, "decoding", &run);)
        save(job, &run);
    if (app_recording_failed(recording, &error)) {
        complain(job, &error);
    } else if (job->pictures == before) {
        sc_fail(&error, "no picture found in %s", sc_input_name(file));
        app_fail(&error);
    }
    app_recording_destroy(recording);
}

static bool prepare(decoding *job, sc_error *error)
{
    // A bad mode is refused here, once, and not for each file.
    job->receiver.rate_hz = 48000;
    sc_receiver *trial = sc_receiver_create(&job->receiver, error);
    sc_receiver_destroy(trial);
    if (!trial)
        return false;
    if (sc_path_ends_with(job->output, ".y4m"))
        return sc_fail(error, "decode saves PNG pictures; end the name in .png or /");
    job->sink = sc_sink_create(job->output, error);
    return job->sink && sc_sink_check(job->sink, error);
}

static app_status run(int argc, char **argv)
{
    decoding job = {.receiver.finished_only = true, .output = "./"};
    bool raw = false;
    const app_option options[] = {
        {"output", 'o', "PATH", "PICTURE.png, or FOLDER/ (default: this folder)",
         .text = &job.output},
        {"mode", 'm', "NAME", "take only this mode (default: auto)", .text = &job.receiver.mode},
        {"raw", 0, NULL, "do not restore the picture", .flag = &raw},
        {"combine", 0, NULL, "add repeats of a picture together", .flag = &job.receiver.combine},
        {"full-range", 0, NULL, "expect YUV from 0 to 255, as QSSTV and pySSTV send",
         .flag = &job.receiver.full_range},
        {"json", 0, NULL, "print a line of JSON for each picture", .flag = &job.json},
        {0},
    };
    const app_operands files = app_parse(&app_decode, options, argc, argv);
    job.receiver.restore = !raw;

    sc_error error;
    const bool ready = prepare(&job, &error);
    if (!ready)
        complain(&job, &error);
    for (int i = 0; ready && i < files.count && !app_interrupted(); i++)
        decode_file(&job, files.names[i]);
    sc_sink_destroy(job.sink);
    return job.failed ? APP_ERROR : job.pictures > 0 ? APP_DONE : APP_NOTHING_FOUND;
}

const app_command app_decode = {
    .name = "decode",
    .summary = "Find the SSTV pictures in recordings, and save them",
    .usage = "AUDIO... [-o PICTURE.png | -o FOLDER/] [OPTION]...",
    .details =
        "With -o a.png, further pictures are a-2.png, a-3.png and so on. In a folder, each is\n"
        "named by its UTC time and its mode. A name that is made up never replaces a file.\n"
        "Ctrl-C saves the picture in progress.\n\n"
        "Examples:\n"
        "  sstvconv decode pass.wav -o iss.png\n"
        "  sstvconv decode tapes/*.flac -o pictures/ --json\n"
        "  arecord -f S16_LE -r 48000 | sstvconv decode - -o pictures/\n",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .run = run,
};
