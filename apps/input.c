// SPDX-License-Identifier: GPL-3.0-or-later
#include "input.h"

#include "io/clip.h"
#include "studio/pattern.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char pattern_prefix[] = "pattern:";

struct app_input {
    sc_clip *clip;
    sc_pattern *pattern;
    double frame_rate_hz;
    uint64_t frames;
};

static bool play(app_input *input, const char *name, sc_raster raster, sc_error *error)
{
    if (strncmp(name, pattern_prefix, strlen(pattern_prefix)) == 0) {
        input->pattern = sc_pattern_create(name + strlen(pattern_prefix), raster, error);
        return input->pattern != NULL;
    }
    input->clip = sc_clip_open(name, error);
    return input->clip != NULL;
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
    return read_pattern(input, run);
}

double app_input_progress(const app_input *input)
{
    if (input->clip)
        return sc_clip_progress(input->clip);
    return NAN;
}
