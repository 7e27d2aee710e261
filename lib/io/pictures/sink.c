// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/sink.h"

#include "io/output.h"
#include "io/path.h"
#include "io/pictures/jpeg_writer.h"
#include "io/pictures/png_writer.h"
#include "io/pictures/y4m_writer.h"
#include "picture/canvas.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef enum { NUMBERED, FOLDER, VIDEO, STREAM } sink_kind;

/// For a video made of pictures that have no rate of their own.
static const double slide_rate_hz = 1;

enum { NAME_BYTES = PATH_MAX + 128 };

struct sc_sink {
    sink_kind kind;
    char path[PATH_MAX];
    sc_patience patience;
    sc_y4m_writer *video;
    sc_canvas *canvas;
    bool drawing, unsaved;     ///< a picture has begun; it has rows that are in no file
    time_t began;              ///< when it did
    char name[NAME_BYTES];     ///< its file, once it has one
    unsigned long long number; ///< of the latest NUMBERED picture
    bool just_saved;
};

static bool names_jpeg(const char *path)
{
    return sc_path_ends_with(path, ".jpg") || sc_path_ends_with(path, ".jpeg");
}

bool sc_sink_names_picture(const char *path)
{
    return sc_path_ends_with(path, ".png") || names_jpeg(path);
}

static bool choose_kind(const char *path, sink_kind *kind, sc_error *error)
{
    if (sc_path_ends_with(path, "/") || sc_path_is_folder(path))
        *kind = FOLDER;
    else if (sc_sink_names_picture(path))
        *kind = NUMBERED;
    else if (sc_path_ends_with(path, ".y4m"))
        *kind = VIDEO;
    else if (sc_path_is_stream(path))
        *kind = STREAM;
    else
        return sc_fail(error, "cannot save pictures as '%s'; end the name in .png, .jpg, .y4m or /",
                       path);
    return true;
}

sc_sink *sc_sink_create(const char *path, sc_error *error)
{
    sc_sink *sink = sc_allocate(1, sizeof *sink, error);
    if (sink && sc_path_expand(path, sink->path, error) &&
        choose_kind(sink->path, &sink->kind, error))
        sink->canvas = sc_canvas_create(false, error);
    if (sink && sink->canvas)
        return sink;
    free(sink);
    return NULL;
}

void sc_sink_destroy(sc_sink *sink)
{
    if (!sink)
        return;
    sc_y4m_writer_close(sink->video);
    sc_canvas_destroy(sink->canvas);
    free(sink);
}

void sc_sink_set_patience(sc_sink *sink, sc_patience patience)
{
    sink->patience = patience;
}

static bool saves_jpeg(const sc_sink *sink)
{
    return sink->kind == NUMBERED && names_jpeg(sink->path);
}

/// The name that a new picture gets, less its number and extension. Of what came over the air or
/// in a tag, only the letters, digits and hyphens of the mode get into it.
static void make_stem(const sc_sink *sink, const char *mode, char *stem)
{
    if (sink->kind == NUMBERED) {
        snprintf(stem, NAME_BYTES, "%.*s", (int)(strrchr(sink->path, '.') - sink->path),
                 sink->path);
        return;
    }
    char utc[32];
    struct tm parts;
    strftime(utc, sizeof utc, "%Y-%m-%dT%H-%M-%SZ", gmtime_r(&sink->began, &parts));
    const int safe = (int)strspn(mode, "abcdefghijklmnopqrstuvwxyz0123456789-");
    snprintf(stem, NAME_BYTES, "%s%s%s%s%.*s", sink->path,
             sc_path_ends_with(sink->path, "/") ? "" : "/", utc, safe ? "_" : "", safe, mode);
}

static bool makes_up_name(const sc_sink *sink)
{
    return sink->kind == FOLDER || (sink->kind == NUMBERED && sink->number > 0);
}

/// Opens a file in the right folder, with the user's name for it if they gave one.
static sc_output *open_output(const sc_sink *sink, sc_error *error)
{
    if (sink->name[0])
        return sc_output_open_patiently(sink->name, sink->patience, error);
    if (!makes_up_name(sink))
        return sc_output_open_patiently(sink->path, sink->patience, error);
    if (sink->kind == FOLDER && !sc_path_make_folder(sink->path, error))
        return NULL;
    char stem[NAME_BYTES];
    make_stem(sink, "", stem);
    return sc_output_open_new(stem, error);
}

bool sc_sink_check(const sc_sink *sink, sc_error *error)
{
    // Opening a named pipe and closing it again would end whatever reads it.
    if (sc_path_is_stream(sink->path) && access(sink->path, W_OK) == 0)
        return true;
    sc_output *output = open_output(sink, error);
    sc_output_close(output);
    return output != NULL;
}

static bool publish_as_new(sc_sink *sink, sc_output *output, const char *mode, sc_error *error)
{
    char stem[NAME_BYTES], suffix[32] = "";
    make_stem(sink, mode, stem);
    for (unsigned long long number = sink->kind == NUMBERED ? sink->number + 1 : 1;; number++) {
        if (number > 1)
            snprintf(suffix, sizeof suffix, "-%llu", number);
        snprintf(sink->name, sizeof sink->name, "%.*s%s%.5s", PATH_MAX + 64, stem, suffix,
                 saves_jpeg(sink) ? strrchr(sink->path, '.') : ".png");
        bool taken;
        if (sc_output_publish_new(output, sink->name, &taken, error)) {
            sink->number = number;
            return true;
        }
        sink->name[0] = '\0';
        if (!taken)
            return false;
    }
}

static bool publish(sc_sink *sink, sc_output *output, const char *mode, sc_error *error)
{
    if (sink->name[0])
        return sc_output_publish(output, error);
    if (makes_up_name(sink))
        return publish_as_new(sink, output, mode, error);
    if (!sc_output_publish(output, error))
        return false;
    snprintf(sink->name, sizeof sink->name, "%s", sink->path);
    sink->number = 1;
    return true;
}

static bool save(sc_sink *sink, sc_error *error)
{
    const sc_run *whole = sc_canvas_whole(sink->canvas);
    sc_output *output = open_output(sink, error);
    const bool saved =
        output &&
        (saves_jpeg(sink) ? sc_jpeg_write : sc_png_write)(output, whole, sink->began, error) &&
        publish(sink, output, whole->report.mode, error);
    sc_output_close(output);
    return saved;
}

bool sc_sink_flush(sc_sink *sink, sc_error *error)
{
    sink->just_saved = false;
    if (!sink->unsaved)
        return true;
    sink->unsaved = false;
    sink->just_saved = save(sink, error);
    return sink->just_saved;
}

static bool write_video(sc_sink *sink, const sc_run *run, sc_error *error)
{
    const double rate_hz = run->frame_rate_hz > 0 ? run->frame_rate_hz : slide_rate_hz;
    if (!sink->video)
        sink->video = sc_y4m_writer_open(sink->path, run->raster, rate_hz, sink->patience, error);
    return sink->video && sc_y4m_writer_write(sink->video, run, error);
}

bool sc_sink_write(sc_sink *sink, const sc_run *run, sc_error *error)
{
    sink->just_saved = false;
    if (sink->kind == STREAM && sink->number == 0 && run->frame_rate_hz > 0)
        sink->kind = VIDEO;
    if (sink->kind == VIDEO)
        return write_video(sink, run, error);
    if (!sink->drawing) {
        sink->began = time(NULL);
        sink->name[0] = '\0';
    }
    sink->drawing = !run->finished;
    sink->unsaved = sc_canvas_write(sink->canvas, run, error);
    if (sink->unsaved && run->interim && !run->finished && !sc_path_is_stream(sink->path))
        return save(sink, error);
    return sink->unsaved && (!run->finished || sc_sink_flush(sink, error));
}

bool sc_sink_would_add_frame(const sc_sink *sink, const sc_run *run)
{
    return (sink->kind == FOLDER || sink->kind == NUMBERED) && run->frame_rate_hz > 0 &&
           !sink->drawing && sink->name[0] && run->finished && run->rows == run->raster.height;
}

bool sc_sink_repeats(const sc_sink *sink, const sc_run *run)
{
    const sc_run *last = sc_canvas_whole(sink->canvas);
    return sc_sink_would_add_frame(sink, run) && last &&
           sc_raster_equal(run->raster, last->raster) &&
           memcmp(run->pixels, last->pixels, sc_run_pixels(run) * sizeof(sc_pixel)) == 0;
}

const char *sc_sink_saved(const sc_sink *sink)
{
    return sink->just_saved ? sink->name : NULL;
}
