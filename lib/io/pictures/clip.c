// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/clip.h"

#include "io/ffmpeg.h"
#include "io/pictures/bt709.h"
#include "io/pictures/still.h"
#include "io/pictures/y4m_reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

enum { VIDEO4LINUX_MAJOR = 81 };

struct sc_clip {
    sc_input *file;
    sc_ffmpeg *ffmpeg;
    sc_y4m_reader *video;
    sc_picture *still;
    bool begun;
};

static bool play_ffmpeg(sc_clip *clip, sc_ffmpeg *ffmpeg, bool bt709, sc_error *error)
{
    clip->ffmpeg = ffmpeg;
    if (ffmpeg)
        clip->video = sc_y4m_reader_create(sc_ffmpeg_output(ffmpeg), NULL, error);
    if (clip->video)
        sc_y4m_reader_set_bt709(clip->video, bt709);
    return clip->video != NULL;
}

/// ffmpeg takes any video that does not say for BT.601.
static bool is_bt709(sc_input *input)
{
    const sc_video_facts facts = sc_ffmpeg_probe(input);
    return facts.matrix[0] ? strcmp(facts.matrix, "bt709") == 0
                           : sc_is_high_definition(facts.width, facts.height);
}

static bool play_file(sc_clip *clip, sc_input *input, sc_error *error)
{
    if (sc_still_recognised(input)) {
        clip->still = sc_still_read(input, error);
        for (size_t i = 0; clip->still && i < sc_raster_pixels(clip->still->raster); i++)
            clip->still->pixels[i].a = 255;
        return clip->still != NULL;
    }
    if (sc_y4m_recognised(input)) {
        bool other_layout = false;
        clip->video = sc_y4m_reader_create(input, &other_layout, error);
        if (!other_layout)
            return clip->video != NULL;
    }
    if (sc_input_rewind(input, error) < 0)
        return false;
    const bool bt709 = is_bt709(input);
    return play_ffmpeg(clip,
                       sc_ffmpeg_start(input, bt709 ? SC_FFMPEG_HD_VIDEO : SC_FFMPEG_VIDEO, error),
                       bt709, error);
}

sc_clip *sc_clip_adopt(sc_input *input, sc_error *error)
{
    sc_clip *clip = sc_allocate(1, sizeof *clip, error);
    if (clip && play_file(clip, input, error)) {
        clip->file = input;
        return clip;
    }
    sc_clip_close(clip);
    return NULL;
}

static sc_clip *open_camera(const char *path, sc_patience patience, sc_error *error)
{
    sc_clip *clip = sc_allocate(1, sizeof *clip, error);
    if (clip && play_ffmpeg(clip, sc_ffmpeg_start_camera(path, patience, error), false, error))
        return clip;
    sc_clip_close(clip);
    return NULL;
}

bool sc_clip_is_camera(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISCHR(status.st_mode) &&
           major(status.st_rdev) == VIDEO4LINUX_MAJOR;
}

sc_clip *sc_clip_open(const char *path, sc_patience patience, sc_error *error)
{
    if (sc_clip_is_camera(path))
        return open_camera(path, patience, error);
    sc_input *input = sc_input_open_patiently(path, patience, error);
    sc_clip *clip = input ? sc_clip_adopt(input, error) : NULL;
    if (!clip)
        sc_input_close(input);
    return clip;
}

void sc_clip_close(sc_clip *clip)
{
    if (!clip)
        return;
    sc_y4m_reader_destroy(clip->video);
    sc_ffmpeg_destroy(clip->ffmpeg);
    sc_input_close(clip->file);
    sc_picture_destroy(clip->still);
    free(clip);
}

sc_read sc_clip_read(sc_clip *clip, sc_run *run, sc_error *error)
{
    const bool first = !clip->begun;
    clip->begun = true;
    if (clip->still) {
        *run = sc_run_of_picture(clip->still, 0, 0);
        return first ? SC_READ_OK : SC_READ_END;
    }
    const sc_read outcome = sc_y4m_reader_read(clip->video, run, error);
    if (outcome == SC_READ_END && clip->ffmpeg && sc_ffmpeg_failed(clip->ffmpeg, error))
        return SC_READ_FAILED;
    if (outcome != SC_READ_END || !first)
        return outcome;
    sc_fail(error, "%s ends before its first frame",
            sc_input_name(clip->ffmpeg ? sc_ffmpeg_output(clip->ffmpeg) : clip->file));
    return SC_READ_FAILED;
}

double sc_clip_progress(const sc_clip *clip)
{
    return clip->ffmpeg ? NAN : sc_input_progress(clip->file);
}
