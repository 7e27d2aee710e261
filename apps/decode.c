// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "progress.h"
#include "recording.h"
#include "report.h"

#include "io/path.h"
#include "io/pictures/sink.h"
#include "io/samples/format.h"
#include "sstv/receive/faults.h"

#include <limits.h>
#include <math.h>
#include <string.h>

typedef struct {
    sc_receiver_options receiver;
    app_recording_kind kind;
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
    if (strstr(run->report.faults, SC_FAULT_OUT_OF_MEMORY)) {
        sc_fail(&error, "memory ran out, so that picture is as it arrived, and not restored");
        app_fail(&error);
    }
}

static void decode_file(decoding *job, const char *path)
{
    sc_error error;
    app_recording *recording = app_recording_open(path, &job->kind, job->receiver, &error);
    if (!recording) {
        complain(job, &error);
        return;
    }
    const long before = job->pictures;
    for (sc_run run; app_recording_read(recording, "decoding", &run);)
        save(job, &run);
    if (!app_interrupted() && app_recording_damaged(recording, &error))
        app_fail(&error);
    if (app_recording_failed(recording, &error)) {
        complain(job, &error);
    } else if (job->pictures == before) {
        sc_fail(&error, "no picture found in %s%s", app_recording_name(recording),
                app_recording_hint(recording));
        app_fail(&error);
    }
    app_recording_destroy(recording);
}

static bool check_kind(app_recording_kind *kind, sc_error *error)
{
    const sc_tuner_options *tuner = &kind->tuner;
    if (kind->rate_hz <= 0)
        return sc_fail(error, "--rate must be over 0, not %g", kind->rate_hz);
    kind->rate_hz = isnan(kind->rate_hz) ? 0 : kind->rate_hz;
    const sc_sample_format *format =
        kind->format ? sc_sample_format_named(kind->format, error) : NULL;
    if (kind->format && !format)
        return false;
    if (kind->iq)
        return (!format || sc_sample_format_find(kind->format, true, error)) &&
               sc_tuner_check_choices(tuner, error);
    if (format && format->floats == 2)
        return sc_fail(error, "%s is a format of I and Q; add --iq", format->name);
    if (format && kind->rate_hz == 0)
        return sc_fail(error,
                       "raw samples do not say their rate; give it with --rate, as in 48000");
    if (tuner->offset_hz != 0 || tuner->span_hz != 0 || tuner->pinned || tuner->signal ||
        tuner->detector || tuner->emphasis || tuner->deviation_hz != 0 ||
        tuner->access_tone_hz != 0)
        return sc_fail(error, "the tuner's options are for I and Q; add --iq");
    return true;
}

/// A bad option is refused here, once, and not for each file.
static bool prepare(decoding *job, sc_error *error)
{
    if (!sc_receiver_check_mode(job->receiver.mode, error) || !check_kind(&job->kind, error))
        return false;
    if (job->receiver.full_range && job->receiver.studio_range)
        return sc_fail(error, "give --full-range or --studio-range, not both");
    if (sc_path_ends_with(job->output, ".y4m"))
        return sc_fail(error, "decode saves still pictures; end the name in .png, .jpg or /");
    job->sink = sc_sink_create(job->output, error);
    return job->sink && sc_sink_check(job->sink, error);
}

static app_status run(int argc, char **argv)
{
    decoding job = {.receiver.finished_only = true, .kind.rate_hz = NAN, .output = "./"};
    sc_tuner_options *tuner = &job.kind.tuner;
    bool raw = false;
    const app_option options[] = {
        {"output", 'o', "PATH", "PICTURE.png or .jpg, or FOLDER/ (default: this folder)",
         .text = &job.output},
        {"mode", 'm', "NAME", "take every picture to be of this mode, whatever its header says",
         .text = &job.receiver.mode},
        {"raw", 0, NULL, "do not restore the picture", .flag = &raw},
        {"combine", 0, NULL, "add repeats of a picture together", .flag = &job.receiver.combine},
        {"full-range", 0, NULL, "take YUV to span 0 to 255 (default: tell from the picture)",
         .flag = &job.receiver.full_range},
        {"studio-range", 0, NULL, "take it to span 16 to 235", .flag = &job.receiver.studio_range},
        {"json", 0, NULL, "print a line of JSON for each picture", .flag = &job.json},
        {"rate", 0, "HZ", "the sample rate of raw samples", .number = &job.kind.rate_hz},
        {"format", 0, "NAME", "theirs: s16, f32 or u8; with --iq, cu8, cs8, cs16 or cf32",
         .text = &job.kind.format},
        {"iq", 0, NULL, "the input is I and Q from an SDR: find and demodulate the signal",
         .flag = &job.kind.iq},
        {"offset", 0, "HZ", "with --iq: search about this offset from the centre",
         .number = &tuner->offset_hz},
        {"span", 0, "HZ", "the width of that search (default: the whole band)",
         .number = &tuner->span_hz},
        {"pinned", 0, NULL, "the carrier is at the offset, and stays there",
         .flag = &tuner->pinned},
        {"signal", 0, "NAME", "fm, usb or lsb (default: auto)", .text = &tuner->signal},
        {"detector", 0, "NAME", "for FM: coherent or discriminator (default: auto)",
         .text = &tuner->detector},
        {"emphasis", 0, "NAME", "the sender's: on or off (default: auto)",
         .text = &tuner->emphasis},
        {"deviation", 0, "HZ", "the sender's (default: measure it)",
         .number = &tuner->deviation_hz},
        {"access-tone", 0, "HZ", "the sender's, or -1 for none (default: find it)",
         .number = &tuner->access_tone_hz},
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
        "  arecord -f S16_LE -r 48000 | sstvconv decode - -o pictures/\n"
        "  rtl_fm -f 145.8M -s 48k - | sstvconv decode - --rate 48k --format s16\n"
        "  rtl_sdr -f 145.82M -s 1024k - | sstvconv decode - --iq --rate 1024k --format cu8\n",
    .least_operands = 1,
    .most_operands = INT_MAX,
    .run = run,
};
