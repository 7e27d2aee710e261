// SPDX-License-Identifier: GPL-3.0-or-later
#include "input.h"

#include "recording.h"

#include "io/pictures/clip.h"
#include "io/pictures/still.h"
#include "io/pictures/y4m_reader.h"
#include "io/samples/wav.h"
#include "studio/pattern.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char pattern_prefix[] = "pattern:";

struct app_input {
    sc_clip *clip;
    app_recording *recording;
    sc_pattern *pattern;
    double frame_rate_hz;
    uint64_t frames;
};

static bool play_recording(app_input *input, sc_input *file, sc_error *error)
{
    input->recording = app_recording_create(file, (sc_receiver_options){.restore = true}, error);
    return input->recording != NULL;
}

/// A file that says plainly what it is gets that reader's errors. Any other is a video if ffmpeg
/// finds one in it, and otherwise sound.
static bool play_file(app_input *input, sc_input *file, sc_error *error)
{
    if (sc_wav_recognised(file) || sc_input_has(file, 0, "fLaC"))
        return play_recording(input, file, error);
    input->clip = sc_clip_adopt(file, error);
    if (input->clip)
        return true;
    if (sc_still_recognised(file) || sc_y4m_recognised(file)) {
        sc_input_close(file);
        return false;
    }
    return play_recording(input, file, NULL);
}

static bool play(app_input *input, const char *name, sc_raster raster, sc_error *error)
{
    if (strncmp(name, pattern_prefix, strlen(pattern_prefix)) == 0) {
        input->pattern = sc_pattern_create(name + strlen(pattern_prefix), raster, error);
        return input->pattern != NULL;
    }
    if (sc_clip_is_camera(name)) {
        input->clip = sc_clip_open(name, (sc_patience){0}, error);
        return input->clip != NULL;
    }
    sc_input *file = sc_input_open(name, error);
    return file && play_file(input, file, error);
}

app_input *app_input_open(const char *name, sc_raster raster, double frame_rate_hz, sc_error *error)
{
    app_input *input = sc_allocate(1, sizeof *input, error);
    if (input && play(input, name, raster, error)) {
        input->frame_rate_hz = frame_rate_hz;
        return input;
    }
    app_input_close(input);
    return NULL;
}

void app_input_close(app_input *input)
{
    if (!input)
        return;
    sc_clip_close(input->clip);
    app_recording_destroy(input->recording);
    sc_pattern_destroy(input->pattern);
    free(input);
}

static sc_read read_pattern(app_input *input, sc_run *run)
{
    const uint64_t frame = input->frames++;
    if (sc_pattern_moves(input->pattern) && input->frame_rate_hz > 0) {
        const sc_picture *picture =
            sc_pattern_draw(input->pattern, (double)frame / input->frame_rate_hz);
        *run = sc_run_of_frame(picture, frame, input->frame_rate_hz);
        return SC_READ_OK;
    }
    *run = sc_run_of_picture(sc_pattern_draw(input->pattern, 0), 0, 0);
    return frame == 0 ? SC_READ_OK : SC_READ_END;
}

sc_read app_input_read(app_input *input, sc_run *run, sc_error *error)
{
    if (input->clip)
        return sc_clip_read(input->clip, run, error);
    if (!input->recording)
        return read_pattern(input, run);
    if (app_recording_read(input->recording, NULL, run))
        return SC_READ_OK;
    return app_recording_failed(input->recording, error) ? SC_READ_FAILED : SC_READ_END;
}

bool app_input_is_recording(const app_input *input)
{
    return input->recording != NULL;
}

double app_input_progress(const app_input *input)
{
    if (input->clip)
        return sc_clip_progress(input->clip);
    return input->recording ? app_recording_progress(input->recording) : NAN;
}
