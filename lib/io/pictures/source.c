// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/source.h"

#include "base/choice.h"
#include "io/path.h"
#include "io/pictures/clip.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char path[PATH_MAX];
    struct dirent **slides; ///< NULL if the path is not a folder
    int count, next;
    sc_clip *clip;
    bool played; ///< anything has been read in this pass
} playlist;

struct sc_source {
    double dwell_s;
    bool repeat;
    playlist list;
    double clip_start_s, time_s;
};

static int is_slide(const struct dirent *entry)
{
    static const char *const extensions[] = {".png",  ".jpg", ".jpeg", ".bmp",
                                             ".webp", ".gif", ".tif",  ".tiff"};
    for (size_t i = 0; i < SC_COUNT(extensions); i++)
        if (sc_path_ends_with(entry->d_name, extensions[i]))
            return entry->d_name[0] != '.';
    return false;
}

static void close_list(playlist *list)
{
    for (int i = 0; i < list->count; i++)
        free(list->slides[i]);
    free(list->slides);
    sc_clip_close(list->clip);
    *list = (playlist){0};
}

static bool open_list(playlist *list, const char *path, sc_error *error)
{
    snprintf(list->path, sizeof list->path, "%s", path);
    if (!sc_path_is_folder(path)) {
        list->clip = sc_clip_open(path, error);
        return list->clip != NULL;
    }
    const int count = scandir(path, &list->slides, is_slide, versionsort);
    if (count < 0)
        return sc_fail(error, "cannot read the folder '%s': %s", path, strerror(errno));
    list->count = count;
    return count > 0 || sc_fail(error, "the folder '%s' holds no PNG, JPEG or other picture", path);
}

sc_source *sc_source_create(double dwell_s, bool repeat, sc_error *error)
{
    sc_source *source = sc_allocate(1, sizeof *source, error);
    if (source && sc_source_set_dwell(source, dwell_s, error)) {
        source->repeat = repeat;
        return source;
    }
    free(source);
    return NULL;
}

void sc_source_destroy(sc_source *source)
{
    if (source)
        close_list(&source->list);
    free(source);
}

bool sc_source_set_dwell(sc_source *source, double dwell_s, sc_error *error)
{
    if (!sc_check_range("the dwell", dwell_s, 0, 86400, "s", error))
        return false;
    source->dwell_s = dwell_s;
    return true;
}

bool sc_source_play(sc_source *source, const char *path, sc_error *error)
{
    playlist list = {0};
    if (!open_list(&list, path, error)) {
        close_list(&list);
        return false;
    }
    close_list(&source->list);
    source->list = list;
    source->clip_start_s = source->time_s;
    return true;
}

/// Moves on from a clip that has ended. A repeat looks at the folder afresh.
static sc_read advance(sc_source *source, sc_error *error)
{
    playlist *list = &source->list;
    if (list->next < list->count) {
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", list->path, list->slides[list->next++]->d_name);
        list->clip = sc_clip_open(path, error);
        source->clip_start_s = source->time_s;
        return list->clip ? SC_READ_OK : SC_READ_FAILED;
    }
    if (!source->repeat || !list->played)
        return SC_READ_END;
    list->played = false;
    return sc_source_play(source, list->path, error) ? SC_READ_OK : SC_READ_FAILED;
}

sc_read sc_source_read(sc_source *source, sc_run *run, sc_error *error)
{
    playlist *list = &source->list;
    for (;;) {
        sc_read outcome = list->clip ? sc_clip_read(list->clip, run, error) : SC_READ_END;
        if (outcome == SC_READ_OK)
            break;
        sc_clip_close(list->clip);
        list->clip = NULL;
        if (outcome == SC_READ_END)
            outcome = advance(source, error);
        if (outcome != SC_READ_OK)
            return outcome;
    }
    list->played = true;
    run->time_s += source->clip_start_s;
    if (run->frame_rate_hz == 0)
        run->duration_s = source->dwell_s;
    source->time_s = run->time_s + run->duration_s;
    return SC_READ_OK;
}
