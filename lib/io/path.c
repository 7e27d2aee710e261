// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool sc_path_ends_with(const char *path, const char *extension)
{
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

bool sc_path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool sc_path_is_stream(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool sc_path_is_same_file(const char *one, const char *other)
{
    struct stat a, b;
    return !sc_path_is_stream(one) && stat(one, &a) == 0 && stat(other, &b) == 0 &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool sc_path_make_folder(const char *path, sc_error *error)
{
    char *above = sc_copy_text(path, error);
    if (!above)
        return false;
    for (char *slash = strchr(above, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (*above && slash[1])
            mkdir(above, 0777); // if this matters, the last mkdir() fails too
        *slash = '/';
    }
    free(above);
    if (mkdir(path, 0777) == 0)
        return true;
    const int cause = errno;
    return sc_path_is_folder(path) ||
           sc_fail(error, "cannot make the folder '%s': %s", path, strerror(cause));
}
