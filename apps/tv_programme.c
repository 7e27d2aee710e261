// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv_programme.h"

#include "io/path.h"
#include "io/pictures/sink.h"
#include "io/sound/sound_writer.h"
#include "picture/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Far longer than from a frame's start to its being decoded.
enum { WAITING_SOUND = APP_TV_AUDIO_RATE_HZ / 4 };

struct app_tv_programme {
    sc_sink *sink;
    sc_sound_writer *sound;
    sc_canvas *best; // the frame that will be saved at the end
    bool still, whole;
    uint64_t heard;               // samples of sound before a video's first frame
    float waiting[WAITING_SOUND]; // the latest of them, in a ring
};

app_tv_programme *app_tv_programme_open(const char *pictures, const char *sound, sc_error *error)
{
    if (sound && strcmp(sound, "-") == 0 && strcmp(pictures, "-") == 0) {
        sc_fail(error, "the pictures and the sound cannot both go to standard output");
        return NULL;
    }
    app_tv_programme *programme = sc_allocate(1, sizeof *programme, error);
    if (!programme)
        return NULL;
    programme->still = sc_path_ends_with(pictures, ".png");
    if ((programme->sink = sc_sink_create(pictures, error)) &&
        sc_sink_check(programme->sink, error) &&
        (!sound || (programme->sound = sc_sound_writer_open(sound, APP_TV_AUDIO_RATE_HZ, error))) &&
        (programme->best = sc_canvas_create(false, error)))
        return programme;
    app_tv_programme_close(programme);
    return NULL;
}

void app_tv_programme_close(app_tv_programme *programme)
{
    if (!programme)
        return;
    sc_sink_destroy(programme->sink);
    sc_sound_writer_close(programme->sound);
    sc_canvas_destroy(programme->best);
    free(programme);
}

static bool start_sound(app_tv_programme *programme, double time_s, sc_error *error)
{
    const double oldest = fmax((double)programme->heard - WAITING_SOUND, 0);
    for (uint64_t n = (uint64_t)fmax(time_s * APP_TV_AUDIO_RATE_HZ, oldest);
         n < programme->heard;) {
        const size_t first = n % WAITING_SOUND;
        const size_t count =
            (size_t)fmin((double)(programme->heard - n), WAITING_SOUND - (double)first);
        if (!sc_sound_writer_write(programme->sound, programme->waiting + first, count, error))
            return false;
        n += count;
    }
    return true;
}

bool app_tv_programme_frame(app_tv_programme *programme, const sc_run *frame, bool locked,
                            sc_error *error)
{
    const bool first = frame->report.complete && !programme->whole;
    programme->whole |= first;
    if (programme->whole && !programme->still)
        return (!first || start_sound(programme, frame->time_s, error)) &&
               sc_sink_write(programme->sink, frame, error);
    const bool best = programme->whole ? frame->report.complete : locked && frame->report.measured;
    return !best || sc_canvas_write(programme->best, frame, error);
}

bool app_tv_programme_sound(app_tv_programme *programme, const float *audio, size_t count,
                            sc_error *error)
{
    if (programme->still || programme->whole)
        return sc_sound_writer_write(programme->sound, audio, count, error);
    for (size_t n = 0; n < count; n++)
        programme->waiting[programme->heard++ % WAITING_SOUND] = audio[n];
    return true;
}

app_tv_outcome app_tv_programme_outcome(const app_tv_programme *programme)
{
    return programme->whole                   ? APP_TV_WHOLE_FRAME
           : sc_canvas_whole(programme->best) ? APP_TV_PART_OF_A_FRAME
                                              : APP_TV_NO_FRAME;
}

bool app_tv_programme_finish(app_tv_programme *programme, sc_error *error)
{
    const sc_run *best = sc_canvas_whole(programme->best);
    if ((programme->still || !programme->whole) && !(start_sound(programme, best->time_s, error) &&
                                                     sc_sink_write(programme->sink, best, error)))
        return false;
    return !programme->sound || sc_sound_writer_finish(programme->sound, error);
}
