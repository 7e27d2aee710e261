// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording.h"

#include "command.h"
#include "progress.h"

#include "base/choice.h"
#include "io/sound/sound_reader.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct app_recording {
    sc_sound_reader *sound;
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

app_recording *app_recording_create(sc_input *file, sc_receiver_options options, sc_error *error)
{
    app_recording *recording = sc_allocate(1, sizeof *recording, error);
    if (!recording) {
        sc_input_close(file);
        return NULL;
    }
    recording->sound = open_quietly(file, error);
    if (recording->sound) {
        sc_error cause;
        options.rate_hz = sc_sound_reader_rate_hz(recording->sound);
        recording->receiver = sc_receiver_create(&options, &cause);
        if (recording->receiver)
            return recording;
        sc_fail(error, "cannot decode %s: %s", sc_input_name(file), cause.text);
    }
    app_recording_destroy(recording);
    return NULL;
}

void app_recording_destroy(app_recording *recording)
{
    if (!recording)
        return;
    sc_sound_reader_close(recording->sound);
    sc_receiver_destroy(recording->receiver);
    free(recording);
}

static void refill(app_recording *recording)
{
    recording->used = 0;
    recording->count = app_interrupted()
                           ? 0
                           : sc_sound_reader_read(recording->sound, recording->samples,
                                                  SC_COUNT(recording->samples));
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
    return sc_sound_reader_failed(recording->sound, error);
}

double app_recording_progress(const app_recording *recording)
{
    return sc_sound_reader_progress(recording->sound);
}
