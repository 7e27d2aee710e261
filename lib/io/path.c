// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/path.h"

#include <errno.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool sc_path_expand(const char *path, char expanded[PATH_MAX], sc_error *error)
{
    const size_t length = path[0] == '~' ? strcspn(path, "/") : 0;
    const char *home = length == 1 ? getenv("HOME") : NULL;
    char user[256], room[4096];
    struct passwd entry, *found = NULL;
    if (length == 1 && (!home || !*home)) {
        getpwuid_r(getuid(), &entry, room, sizeof room, &found);
    } else if (length > 1 && length < sizeof user) {
        snprintf(user, sizeof user, "%.*s", (int)length - 1, path + 1);
        getpwnam_r(user, &entry, room, sizeof room, &found);
    }
    home = found ? found->pw_dir : home;
    return snprintf(expanded, PATH_MAX, "%s%s", home ? home : "", path + (home ? length : 0)) <
               PATH_MAX ||
           sc_fail(error, "the name '%.40s...' is too long", path);
}

static bool look_at(const char *path, struct stat *status)
{
    char expanded[PATH_MAX];
    return sc_path_expand(path, expanded, NULL) && stat(expanded, status) == 0;
}

bool sc_path_ends_with(const char *path, const char *extension)
{
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

bool sc_path_is_folder(const char *path)
{
    struct stat status;
    return look_at(path, &status) && S_ISDIR(status.st_mode);
}

bool sc_path_is_stream(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 ||
           (look_at(path, &status) && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool sc_path_may_wait(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 || (look_at(path, &status) && S_ISFIFO(status.st_mode));
}

bool sc_path_exists(const char *path)
{
    struct stat status;
    return look_at(path, &status);
}

bool sc_path_is_same_file(const char *one, const char *other)
{
    struct stat a, b;
    return !sc_path_is_stream(one) && look_at(one, &a) && look_at(other, &b) &&
           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool sc_path_make_folder(const char *path, sc_error *error)
{
    char above[PATH_MAX];
    if (!sc_path_expand(path, above, error))
        return false;
    for (char *slash = strchr(above, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (*above && slash[1])
            mkdir(above, 0777); // if this matters, the last mkdir() fails too
        *slash = '/';
    }
    if (mkdir(above, 0777) == 0)
        return true;
    const int cause = errno;
    return sc_path_is_folder(path) ||
           sc_fail(error, "cannot make the folder '%s': %s", path, strerror(cause));
}
