// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/ffmpeg.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 24 };

typedef struct {
    const char *wanted;   ///< what the file should have held
    const char *built_in; ///< what can be read without ffmpeg
    const char *words[MOST_WORDS];
    const char *input_words[3];
} job_description;

static const char sounds[] = "WAV, FLAC, Ogg, Opus and MP3";
static const char stills[] = "PNG and JPEG", videos[] = "PNG, JPEG and Y4M";

/// In an MPEG stream ffmpeg counts time from the first of the tracks that it is using, so the video
/// and its sound must each be read with the other in use.
#define BOTH_TRACKS "-map", "0:V:0?", "-map", "0:a:0?", "-c", "copy", "-f", "null", "-"

#define QUIETLY "-loglevel", "quiet", "-protocol_whitelist", "file"
#define SOUND_AS_WAV "-map", "0:a:0", "-c:a", "pcm_f32le", "-f", "wav"

#define STILL_AS_PNG "-frames:v", "1", "-c:v", "png", "-compression_level", "1", "-f", "image2pipe"
#define VIDEO_AS_Y4M(filter) BOTH_TRACKS, "-map", "0:V:0", "-vf", filter, "-f", "yuv4mpegpipe"

/// Interlaced chroma is converted field by field.
#define VIDEO_FILTER(matrix)                                                                       \
    "scale=w='min(iw,4096)':h='min(ih,4096)':interl=-1:out_range=tv:" matrix                       \
    ",format=yuv420p|yuv422p|yuv444p"

static const char sd_filter[] = VIDEO_FILTER("out_color_matrix=bt601");
static const char hd_filter[] = VIDEO_FILTER("in_color_matrix=bt709:out_color_matrix=bt709");

static const job_description camera_job = {"video", videos, .words = {VIDEO_AS_Y4M(sd_filter)},
                                           .input_words = {"-f", "v4l2"}};

static const job_description jobs[] = {
    // Silence fills what damage has taken. Under 0.1 s it may be only a phone's unsteady clock.
    [SC_FFMPEG_SOUND] = {"sound", sounds,
                         .words = {"-af", "aresample=async=1:min_hard_comp=0.1", SOUND_AS_WAV}},
    [SC_FFMPEG_SOUND_TRACK] = {"sound", sounds,
                               .words = {BOTH_TRACKS, "-af",
                                         "aresample=async=1:min_hard_comp=0.015:first_pts=0",
                                         SOUND_AS_WAV}},
    [SC_FFMPEG_STILL] = {"picture", stills, .words = {STILL_AS_PNG}},
    [SC_FFMPEG_STORED_STILL] = {"picture", stills, .words = {STILL_AS_PNG},
                                .input_words = {"-noautorotate"}},
    [SC_FFMPEG_VIDEO] = {"picture or video", videos, .words = {VIDEO_AS_Y4M(sd_filter)}},
    [SC_FFMPEG_HD_VIDEO] = {"picture or video", videos, .words = {VIDEO_AS_Y4M(hd_filter)}},
};

struct sc_ffmpeg {
    pid_t process; ///< 0 once it has been waited for
    int status;
    sc_input *output;
};

/// The file is the program's standard input, so that no part of its name can be taken for an
/// option, a protocol or a pattern.
static int spawn(pid_t *process, const char *const *words, int file, int pipe_end)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pipe_end, STDOUT_FILENO);
    // In a group of its own it is not sent the user's Ctrl-C, which would look like a failure.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int fault =
        posix_spawnp(process, words[0], &actions, &attributes, (char *const *)words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

/// NULL, with `fault` set, if the program would not start. It has no output if it gave nothing.
static sc_ffmpeg *run(const char *const *words, int file, const char *name, sc_patience patience,
                      int *fault)
{
    sc_ffmpeg *ffmpeg = sc_allocate(1, sizeof *ffmpeg, NULL);
    int ends[2];
    if (!ffmpeg || pipe2(ends, O_CLOEXEC) != 0) {
        *fault = errno;
        free(ffmpeg);
        return NULL;
    }
    *fault = spawn(&ffmpeg->process, words, file, ends[1]);
    close(ends[1]);
    if (*fault) {
        close(ends[0]);
        free(ffmpeg);
        return NULL;
    }
    ffmpeg->output = sc_input_adopt(ends[0], name, patience, NULL);
    return ffmpeg;
}

static sc_ffmpeg *start(const job_description *job, int file, const char *name,
                        sc_patience patience, sc_error *error)
{
    const char *words[2 * MOST_WORDS] = {"ffmpeg", "-nostdin", QUIETLY, "-max_pixels", "128000000"};
    int count = 0, fault;
    while (words[count])
        count++;
    for (int i = 0; job->input_words[i]; i++)
        words[count++] = job->input_words[i];
    words[count++] = "-i";
    words[count++] = "/dev/stdin";
    for (int i = 0; job->words[i]; i++)
        words[count++] = job->words[i];
    words[count] = "pipe:1";

    sc_ffmpeg *ffmpeg = run(words, file, name, patience, &fault);
    if (ffmpeg && ffmpeg->output)
        return ffmpeg;
    if (!ffmpeg)
        sc_fail(error, "%s is damaged, or needs ffmpeg, which %s; %s need none", name,
                fault == ENOENT ? "is not installed" : "would not start", job->built_in);
    else if (job == &camera_job)
        sc_fail(error, "%s gives no video: it is busy, or it is not a camera", name);
    else
        sc_fail(error, "%s is damaged or holds no %s; use %s, or what ffmpeg reads", name,
                job->wanted, job->built_in);
    sc_ffmpeg_destroy(ffmpeg);
    return NULL;
}

sc_video_facts sc_ffmpeg_probe(sc_input *file)
{
    static const char *const words[] = {
        "ffprobe", QUIETLY,         "-select_streams",
        "V:0",     "-show_entries", "stream=width,height,color_space",
        "-of",     "default",       "/dev/stdin",
        NULL};
    const int descriptor = sc_input_rewind(file, NULL);
    int fault;
    sc_ffmpeg *probe =
        descriptor < 0 ? NULL : run(words, descriptor, "", sc_input_patience(file), &fault);
    char text[1024] = "";
    if (probe && probe->output)
        sc_input_read(probe->output, text, sizeof text - 1);
    sc_ffmpeg_destroy(probe);
    const char *width = strstr(text, "\nwidth="), *height = strstr(text, "\nheight="),
               *matrix = strstr(text, "\ncolor_space=");
    sc_video_facts facts = {0};
    if (width && height && matrix) {
        facts.width = (int)strtol(strchr(width, '=') + 1, NULL, 10);
        facts.height = (int)strtol(strchr(height, '=') + 1, NULL, 10);
        matrix = strchr(matrix, '=') + 1;
        if (strncmp(matrix, "unknown", strlen("unknown")) != 0)
            snprintf(facts.matrix, sizeof facts.matrix, "%.*s", (int)strcspn(matrix, "\n"), matrix);
    }
    return facts;
}

sc_ffmpeg *sc_ffmpeg_start(sc_input *file, sc_ffmpeg_job job, sc_error *error)
{
    const int descriptor = sc_input_rewind(file, error);
    return descriptor < 0
               ? NULL
               : start(&jobs[job], descriptor, sc_input_name(file), sc_input_patience(file), error);
}

sc_ffmpeg *sc_ffmpeg_start_camera(const char *device, sc_patience patience, sc_error *error)
{
    char name[1024];
    snprintf(name, sizeof name, "'%s'", device);
    const int descriptor = open(device, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        sc_fail(error, "cannot open %s: %s", name, strerror(errno));
        return NULL;
    }
    sc_ffmpeg *ffmpeg = start(&camera_job, descriptor, name, patience, error);
    close(descriptor);
    return ffmpeg;
}

static void reap(sc_ffmpeg *ffmpeg)
{
    while (waitpid(ffmpeg->process, &ffmpeg->status, 0) < 0 && errno == EINTR) {
    }
    ffmpeg->process = 0;
}

bool sc_ffmpeg_failed(sc_ffmpeg *ffmpeg, sc_error *error)
{
    if (sc_input_failed(ffmpeg->output, error))
        return true;
    if (ffmpeg->process > 0 && sc_input_ended(ffmpeg->output))
        reap(ffmpeg);
    const char *name = sc_input_name(ffmpeg->output);
    if (WIFSIGNALED(ffmpeg->status))
        sc_fail(error, "cannot read all of %s: ffmpeg was ended by signal %d", name,
                WTERMSIG(ffmpeg->status));
    else if (ffmpeg->status != 0)
        sc_fail(error, "cannot read all of %s: ffmpeg gave up on it, with status %d", name,
                WEXITSTATUS(ffmpeg->status));
    return ffmpeg->status != 0;
}

void sc_ffmpeg_destroy(sc_ffmpeg *ffmpeg)
{
    if (!ffmpeg)
        return;
    sc_input_close(ffmpeg->output);
    if (ffmpeg->process > 0) {
        kill(ffmpeg->process, SIGKILL);
        reap(ffmpeg);
    }
    free(ffmpeg);
}

sc_input *sc_ffmpeg_output(const sc_ffmpeg *ffmpeg)
{
    return ffmpeg->output;
}
