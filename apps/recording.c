// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording.h"

#include "command.h"
#include "iq_file.h"
#include "progress.h"

#include "base/choice.h"
#include "io/path.h"
#include "io/samples/sigmf.h"
#include "io/sound/sound_reader.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct app_recording {
    const char *name;
    sc_sound_reader *sound; ///< either this
    app_iq_file *iq;        ///< or this
    sc_receiver *receiver;
    float samples[2048];
    size_t used, count;
    bool ended;
};

/// libsndfile's MP3 decoder prints complaints of its own about a file that it then gives up on.
static sc_sound_reader *open_quietly(sc_input *file, sc_error *error)
{
    const int terminal = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDERR_FILENO);
    sc_sound_reader *sound = sc_sound_reader_adopt(file, error);
    dup2(terminal, STDERR_FILENO);
    close(nowhere);
    close(terminal);
    return sound;
}

static bool make_receiver(app_recording *recording, sc_receiver_options options, sc_error *error)
{
    sc_error cause;
    options.rate_hz =
        recording->iq ? SC_TUNER_AUDIO_RATE_HZ : sc_sound_reader_rate_hz(recording->sound);
    recording->receiver = sc_receiver_create(&options, &cause);
    return recording->receiver ||
           sc_fail(error, "cannot decode %s: %s%s", app_recording_name(recording), cause.text,
                   app_recording_hint(recording));
}

/// Takes over whichever source there is. With neither, the error has been given.
static app_recording *assemble(app_recording sources, sc_receiver_options options, sc_error *error)
{
    app_recording *recording =
        sources.sound || sources.iq ? sc_allocate(1, sizeof *recording, error) : NULL;
    if (!recording) {
        sc_sound_reader_close(sources.sound);
        app_iq_file_close(sources.iq);
        return NULL;
    }
    *recording = sources;
    if (make_receiver(recording, options, error))
        return recording;
    app_recording_destroy(recording);
    return NULL;
}

app_recording *app_recording_create(sc_input *file, sc_receiver_options options, sc_error *error)
{
    const char *name = sc_input_name(file);
    return assemble((app_recording){.name = name, .sound = open_quietly(file, error)}, options,
                    error);
}

static bool is_named_as_iq(const char *path)
{
    sc_sigmf_pair pair;
    const sc_sample_format *format = sc_sample_format_of_path(path);
    return (format && format->floats == 2) || sc_sigmf_pair_of(path, &pair);
}

static bool may_be_raw(const char *path)
{
    return sc_path_may_wait(path) || sc_sample_format_of_path(path) ||
           sc_path_ends_with(path, ".raw") || sc_path_ends_with(path, ".pcm");
}

app_recording *app_recording_open(const char *path, const app_recording_kind *kind,
                                  sc_receiver_options options, sc_error *error)
{
    if (kind->iq) {
        sc_tuner_options tuner = kind->tuner;
        tuner.rate_hz = kind->rate_hz;
        app_iq_file *iq = app_iq_file_open(path, kind->format, tuner, error);
        return assemble((app_recording){.name = iq ? app_iq_file_name(iq) : NULL, .iq = iq},
                        options, error);
    }
    sc_input *file = sc_input_open(path, error);
    if (!file)
        return NULL;
    const char *name = sc_input_name(file);
    // A name is believed only once the contents have proved to be no sound.
    sc_error suggestion;
    sc_fail(&suggestion, "%s is named as I and Q, not as sound; add --iq", name);
    const sc_sample_format *named = sc_sample_format_of_path(path);
    const char *format = kind->format ? kind->format : named ? named->name : "s16";
    sc_sound_reader *sound = kind->rate_hz > 0 && (kind->format || !is_named_as_iq(path))
                                 ? sc_sound_reader_adopt_raw(file, format, kind->rate_hz, error)
                                 : open_quietly(file, error);
    if (!sound && !kind->format && is_named_as_iq(path)) {
        *error = suggestion;
    } else if (!sound && kind->rate_hz == 0 && may_be_raw(path)) {
        const sc_error cause = *error;
        sc_fail(error, "%s. Raw samples need --rate", cause.text);
    }
    return assemble((app_recording){.name = name, .sound = sound}, options, error);
}

void app_recording_destroy(app_recording *recording)
{
    if (!recording)
        return;
    sc_sound_reader_close(recording->sound);
    app_iq_file_close(recording->iq);
    sc_receiver_destroy(recording->receiver);
    free(recording);
}

const char *app_recording_name(const app_recording *recording)
{
    return recording->name;
}

const char *app_recording_hint(const app_recording *recording)
{
    return recording->sound && sc_sound_reader_channels(recording->sound) == 2
               ? "; if its two channels are I and Q, add --iq"
               : "";
}

static void refill(app_recording *recording)
{
    const size_t room = SC_COUNT(recording->samples);
    recording->used = recording->count = 0;
    if (recording->iq)
        recording->count = app_iq_file_read(recording->iq, recording->samples, room);
    else if (!app_interrupted())
        recording->count = sc_sound_reader_read(recording->sound, recording->samples, room);
    recording->ended = recording->count == 0;
    if (recording->ended)
        sc_receiver_finish(recording->receiver);
}

bool app_recording_read(app_recording *recording, const char *label, sc_run *run)
{
    for (unsigned blocks = 0; !sc_receiver_read(recording->receiver, run);) {
        if (recording->ended)
            return false;
        if (recording->used < recording->count) {
            recording->used +=
                sc_receiver_write(recording->receiver, recording->samples + recording->used,
                                  recording->count - recording->used);
            continue;
        }
        if (label && blocks++ % 16 == 0)
            app_progress(label, app_recording_progress(recording));
        refill(recording);
    }
    return true;
}

bool app_recording_failed(const app_recording *recording, sc_error *error)
{
    return recording->iq ? app_iq_file_failed(recording->iq, error)
                         : sc_sound_reader_failed(recording->sound, error);
}

bool app_recording_damaged(const app_recording *recording, sc_error *warning)
{
    return recording->sound && sc_sound_reader_damaged(recording->sound, warning);
}

double app_recording_progress(const app_recording *recording)
{
    return recording->iq ? app_iq_file_progress(recording->iq)
                         : sc_sound_reader_progress(recording->sound);
}
