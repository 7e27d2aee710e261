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

struct sc_source {
    char path[PATH_MAX];
    bool repeat;
    sc_patience patience;
    struct dirent **slides; ///< NULL if the path is not a folder
    int count, next;
    sc_clip *clip;
    bool due;    ///< the path is still to be opened
    bool played; ///< anything has been read in this pass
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

static void forget_slides(sc_source *source)
{
    for (int i = 0; i < source->count; i++)
        free(source->slides[i]);
    free(source->slides);
    source->slides = NULL;
    source->count = source->next = 0;
}

static bool open_clip(sc_source *source, const char *path, sc_error *error)
{
    source->clip = sc_clip_open(path, source->patience, error);
    source->clip_start_s = source->time_s;
    return source->clip != NULL;
}

static bool open_path(sc_source *source, sc_error *error)
{
    const char *path = source->path;
    source->due = source->played = false;
    forget_slides(source);
    if (!sc_path_is_folder(path))
        return open_clip(source, path, error);
    const int count = scandir(path, &source->slides, is_slide, versionsort);
    if (count < 0)
        return sc_fail(error, "cannot read the folder '%s': %s", path, strerror(errno));
    source->count = count;
    return count > 0 || sc_fail(error, "the folder '%s' holds no PNG, JPEG or other picture", path);
}

sc_source *sc_source_create(const char *path, bool repeat, sc_patience patience, sc_error *error)
{
    sc_source *source = sc_allocate(1, sizeof *source, error);
    if (!source)
        return NULL;
    source->repeat = repeat;
    source->patience = patience;
    source->due = sc_path_may_wait(path);
    if (sc_path_expand(path, source->path, error) && (source->due || open_path(source, error)))
        return source;
    sc_source_destroy(source);
    return NULL;
}

void sc_source_destroy(sc_source *source)
{
    if (!source)
        return;
    forget_slides(source);
    sc_clip_close(source->clip);
    free(source);
}

/// Moves on from a clip that has ended. A repeat looks at the folder afresh.
static sc_read advance(sc_source *source, sc_error *error)
{
    if (source->next < source->count) {
        char path[PATH_MAX + NAME_MAX + 2];
        snprintf(path, sizeof path, "%s/%s", source->path, source->slides[source->next++]->d_name);
        return open_clip(source, path, error) ? SC_READ_OK : SC_READ_FAILED;
    }
    if (!source->due && !(source->repeat && source->played))
        return SC_READ_END;
    return open_path(source, error) ? SC_READ_OK : SC_READ_FAILED;
}

sc_read sc_source_read(sc_source *source, double dwell_s, sc_run *run, sc_error *error)
{
    for (;;) {
        sc_read outcome = source->clip ? sc_clip_read(source->clip, run, error) : SC_READ_END;
        if (outcome == SC_READ_OK)
            break;
        sc_clip_close(source->clip);
        source->clip = NULL;
        if (outcome == SC_READ_END)
            outcome = advance(source, error);
        if (outcome != SC_READ_OK)
            return outcome;
    }
    source->played = true;
    run->time_s += source->clip_start_s;
    if (run->frame_rate_hz == 0)
        run->duration_s = dwell_s;
    source->time_s = run->time_s + run->duration_s;
    return SC_READ_OK;
}
