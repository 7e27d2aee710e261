// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "progress.h"
#include "radio_options.h"
#include "tv_findings.h"
#include "tv_programme.h"

#include "io/path.h"
#include "io/samples/reader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES_AT_ONCE = 16384, // stay in the second-level cache
    UNMODULATED_BLOCK = 512,
    AUDIO_AT_ONCE = 1024,
    FLUSHING_BLOCKS = 2, // of silence after the end, to push the last line out of the filters
};

typedef struct {
    app_radio radio;
    const char *output, *audio_path, *quality;
    bool no_denoise;

    sc_sample_reader *reader;
    sc_atv_demodulator *demodulator; // NULL for composite input
    sc_composite_decoder *decoder;
    app_tv_programme *programme;
    app_tv_findings told;
    size_t block, floats, interpolation;
    float *samples, *video, *audio;
    size_t audio_count; // not yet given to the programme
} job;

static void close_job(job *work)
{
    sc_sample_reader_destroy(work->reader);
    sc_atv_demodulator_destroy(work->demodulator);
    sc_composite_decoder_destroy(work->decoder);
    app_tv_programme_close(work->programme);
    free(work->samples);
    free(work->video);
    free(work->audio);
}

static bool open_input(job *work, const char *path, sc_error *error)
{
    sc_atv_config *atv = &work->radio.atv;
    sc_sample_options options = {.format = work->radio.format_name, .rate_hz = atv->rate_hz};
    if (work->audio_path && sc_path_is_same_file(work->audio_path, path))
        return sc_fail(error, "the sound would replace the input '%s'", path);
    if (!isnan(atv->rate_hz) && !sc_tv_check_rate(NULL, atv->rate_hz, error))
        return false;
    if (!app_radio_choose_modulation(&work->radio, true, error))
        return false;
    if (atv->modulation)
        options.kind = work->radio.modulated ? SC_SAMPLES_COMPLEX : SC_SAMPLES_REAL;
    if (!(work->reader = sc_sample_reader_open(path, options, error)))
        return false;
    work->radio.modulated = sc_sample_reader_is_complex(work->reader);
    work->floats = work->radio.modulated ? 2 : 1;
    atv->rate_hz = sc_sample_reader_rate_hz(work->reader);
    return atv->rate_hz > 0 || sc_fail(error, "%s does not give its sample rate: --rate is needed",
                                       sc_sample_reader_name(work->reader));
}

static bool open_receiver(job *work, sc_error *error)
{
    const sc_atv_config *atv = &work->radio.atv;
    work->block = UNMODULATED_BLOCK;
    work->interpolation = 1;
    size_t room = SAMPLES_AT_ONCE;
    if (work->radio.modulated) {
        sc_atv_reception reception = {*atv, .find_emphasis = !work->radio.no_emphasis,
                                      .doubled = atv->rate_hz < SC_ATV_DOUBLING_RATE_HZ};
        reception.given.audio_rate_hz = work->audio_path ? APP_TV_AUDIO_RATE_HZ : 0;
        if (!(work->demodulator = sc_atv_demodulator_create(&reception, error)))
            return false;
        work->block = sc_atv_demodulator_block(work->demodulator);
        work->interpolation = reception.doubled ? 2 : 1;
        room = sc_atv_demodulator_preview_size(work->demodulator);
    } else if (work->audio_path) {
        return sc_fail(error, "composite video has no sound: --audio needs --modulation am or fm");
    }
    work->decoder = sc_composite_decoder_create(atv->standard,
                                                atv->rate_hz * (double)work->interpolation, error);
    // What comes down a pipe may come from a radio, which cannot wait.
    if (!work->quality)
        work->quality = isnan(sc_sample_reader_progress(work->reader)) ? "fast" : "best";
    if (!work->decoder || !sc_composite_decoder_set_quality(work->decoder, work->quality, error))
        return false;
    sc_composite_decoder_set_denoise(work->decoder, !work->no_denoise);
    work->samples = sc_allocate((room + (FLUSHING_BLOCKS + 1) * work->block) * work->floats,
                                sizeof(float), error);
    work->video = sc_allocate(2 * work->block, sizeof(float), error);
    work->audio = sc_allocate(AUDIO_AT_ONCE + work->block, sizeof(float), error);
    return work->samples && work->video && work->audio;
}

static bool take_audio(job *work, sc_error *error)
{
    const size_t count = work->audio_count;
    work->audio_count = 0;
    return count == 0 || app_tv_programme_sound(work->programme, work->audio, count, error);
}

// Detected with no carrier found, a signal elsewhere in the band may leave syncs, but no picture.
static bool is_tuned(const job *work)
{
    return !work->demodulator || sc_atv_demodulator_finding(work->demodulator).found ||
           work->radio.atv.modulation;
}

static bool take_frames(job *work, sc_error *error)
{
    for (sc_run frame; sc_composite_decoder_read(work->decoder, &frame);) {
        if (!is_tuned(work))
            continue;
        const sc_composite_signal signal = sc_composite_decoder_signal(work->decoder);
        app_tv_tell_video(&work->told, signal, &frame.report, work->radio.atv.standard);
        if (!take_audio(work, error) ||
            !app_tv_programme_frame(work->programme, &frame, signal.standard != NULL, error))
            return false;
    }
    return true;
}

static bool take_block(job *work, const float *samples, sc_error *error)
{
    const float *video = samples;
    if (work->demodulator) {
        video = work->video;
        work->audio_count +=
            sc_atv_demodulator_run(work->demodulator, samples, work->video,
                                   work->audio_path ? work->audio + work->audio_count : NULL);
        if (work->audio_count >= AUDIO_AT_ONCE && !take_audio(work, error))
            return false;
    }
    const size_t count = work->block * work->interpolation;
    for (size_t done = 0; done < count;) {
        done += sc_composite_decoder_write(work->decoder, video + done, count - done);
        if (!take_frames(work, error))
            return false;
    }
    return true;
}

// While there is no signal, the demodulator gets a look at the samples before it runs on them.
static bool take_samples(job *work, bool *more, sc_error *error)
{
    const bool preview = work->demodulator && sc_atv_demodulator_searching(work->demodulator);
    const size_t room = preview ? sc_atv_demodulator_preview_size(work->demodulator)
                                : SAMPLES_AT_ONCE / work->block * work->block;
    size_t count;
    if (!sc_sample_reader_read(work->reader, work->samples, room, &count, error) &&
        !app_interrupted())
        return false;
    if (preview)
        sc_atv_demodulator_preview(work->demodulator, work->samples, count);
    if (work->demodulator)
        app_tv_tell_radio(&work->told, sc_atv_demodulator_finding(work->demodulator),
                          work->audio_path != NULL);
    *more = count == room && !app_interrupted();
    if (!*more) {
        memset(work->samples + count * work->floats, 0,
               (FLUSHING_BLOCKS + 1) * work->block * work->floats * sizeof(float));
        count += FLUSHING_BLOCKS * work->block;
    }
    for (size_t first = 0; first < count; first += work->block)
        if (!take_block(work, work->samples + first * work->floats, error))
            return false;
    return true;
}

static bool decode(job *work, sc_error *error)
{
    for (bool more = true; more;) {
        if (!take_samples(work, &more, error))
            return false;
        app_progress("decoding", sc_sample_reader_progress(work->reader));
    }
    sc_composite_decoder_finish(work->decoder);
    return take_audio(work, error) && take_frames(work, error);
}

static app_status finish(job *work)
{
    app_progress_clear();
    const app_tv_outcome outcome = app_tv_programme_outcome(work->programme);
    if (outcome == APP_TV_NO_FRAME) {
        const bool misled = work->told.radio.conflict || work->told.video.disagrees;
        fprintf(stderr, "sstvconv: no television picture found in %s samples at %g MS/s; %s\n",
                work->radio.modulated ? "complex" : "real", work->radio.atv.rate_hz / 1e6,
                misled ? "try with fewer options" : "check --rate and --format");
        return APP_NOTHING_FOUND;
    }
    sc_error error;
    if (!app_tv_programme_finish(work->programme, &error))
        return app_fail(&error);
    if (outcome == APP_TV_PART_OF_A_FRAME)
        fputs("sstvconv: no frame was received whole, so the picture may be torn\n", stderr);
    return APP_DONE;
}

static app_status run(int argc, char **argv)
{
    job work = {.radio = app_radio_defaults()};
    sc_atv_config *atv = &work.radio.atv;
    atv->standard = "auto";
    atv->rate_hz = NAN;
    const app_option options[] = {
        {"output", 'o', "FILE", "PICTURE.png, VIDEO.y4m, FOLDER/ or -", true, .text = &work.output},
        {"rate", 0, "HZ", "samples a second, such as 16M; WAV and SigMF give their own",
         .number = &atv->rate_hz},
        {"format", 0, "NAME",
         "f32, s16, u16, s8, u8; for I and Q cf32, cs16, cs8, cu8 (by the name)",
         .text = &work.radio.format_name},
        {"audio", 0, "FILE", "save the sound as well, at 48 kHz", .text = &work.audio_path},
        {"quality", 0, "NAME", "best, or fast, which is the default on a pipe",
         .text = &work.quality},
        {"no-denoise", 0, NULL, "do not average a noisy picture over frames",
         .flag = &work.no_denoise},
        {"standard", 's', "NAME", "auto, or any that tv-encode takes", .text = &atv->standard},
        {"modulation", 0, "KIND", "auto, none (composite video), am or fm",
         .text = &atv->modulation},
        {"system", 0, "LETTER", "AM: b, g, i, d, k, m, n or l", .text = &atv->system},
        {"deviation", 0, "HZ", "FM: peak deviation", .number = &atv->deviation_hz},
        {"polarity", 0, "NAME", "FM: positive (white is high) or negative", .text = &atv->polarity},
        {"no-emphasis", 0, NULL, "FM: no CCIR 405 emphasis", .flag = &work.radio.no_emphasis},
        {"sound-carrier", 0, "HZ", "FM: the sound subcarrier", .number = &atv->sound_hz},
        {0},
    };
    const app_operands operands = app_parse(&app_tv_decode, options, argc, argv);

    sc_error error;
    const bool good =
        open_input(&work, operands.names[0], &error) && open_receiver(&work, &error) &&
        (work.programme = app_tv_programme_open(work.output, work.audio_path, &error)) &&
        decode(&work, &error);
    const app_status status = good ? finish(&work) : app_fail(&error);
    close_job(&work);
    return status;
}

const app_command app_tv_decode = {
    .name = "tv-decode",
    .summary = "Turn composite video, or AM or FM television, into pictures",
    .usage = "SAMPLES --rate HZ -o PICTURE.png|VIDEO.y4m [OPTION]...",
    .details =
        "The signal is worked out, and what was found is printed. The options from --standard on\n"
        "overrule that. A PNG is the last whole frame. A video, or a folder of PNGs, starts with\n"
        "the first.\n\n"
        "Examples:\n"
        "  sstvconv tv-decode video.f32 --rate 16M -o picture.png\n"
        "  sstvconv tv-decode capture.cs8 --rate 8M -o video.y4m --audio sound.wav\n",
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
