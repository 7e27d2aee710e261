// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/output.h"

#include "io/path.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct sc_output {
    int descriptor;
    sc_patience patience;
    bool published;
    char path[PATH_MAX];
    char folder[PATH_MAX];
    char hidden[PATH_MAX + 64]; ///< the name that the file has meanwhile, if it has one
};

static bool fail(const sc_output *output, sc_error *error)
{
    const char *cause = errno == ECANCELED ? "nothing is reading it" : strerror(errno);
    if (strcmp(output->path, "-") == 0)
        return sc_fail(error, "cannot write to standard output: %s", cause);
    return sc_fail(error, "cannot write '%s': %s", output->path, cause);
}

static void make_up_hidden_name(sc_output *output)
{
    snprintf(output->hidden, sizeof output->hidden, "%s/.sstvconv-%d-%p.part", output->folder,
             (int)getpid(), (void *)output);
}

static int open_unnamed(sc_output *output)
{
    char copy[PATH_MAX];
    memcpy(copy, output->path, sizeof copy);
    snprintf(output->folder, sizeof output->folder, "%s", dirname(copy));
    // Naming an O_TMPFILE needs /proc, and some file systems, such as a memory card's, have none.
    if (access("/proc/self/fd", X_OK) == 0) {
        const int descriptor = open(output->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            return descriptor;
    }
    make_up_hidden_name(output);
    return open(output->hidden, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
}

/// A file is replaced as it would be overwritten: behind any link, only if it may be written, and
/// with its permissions kept.
static int open_replacement(sc_output *output, const struct stat *old)
{
    char behind_link[PATH_MAX];
    struct stat status;
    if (lstat(output->path, &status) == 0 && S_ISLNK(status.st_mode) &&
        realpath(output->path, behind_link))
        memcpy(output->path, behind_link, sizeof output->path);
    const int descriptor = access(output->path, W_OK) == 0 ? open_unnamed(output) : -1;
    if (descriptor >= 0)
        fchmod(descriptor, old->st_mode & ACCESSPERMS); // a memory card has none to keep
    return descriptor;
}

static int open_target(sc_output *output)
{
    struct stat status;
    const bool standard = strcmp(output->path, "-") == 0;
    const bool exists = !standard && stat(output->path, &status) == 0;
    output->published = standard || (exists && !S_ISREG(status.st_mode));
    if (standard)
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    if (output->published)
        return sc_patience_open(output->patience, output->path, O_WRONLY);
    return exists ? open_replacement(output, &status) : open_unnamed(output);
}

static sc_output *open_with(int (*open_file)(sc_output *), const char *path, sc_patience patience,
                            sc_error *error)
{
    if (!*path || strlen(path) >= PATH_MAX) {
        sc_fail(error, "the name of the output file is %s", *path ? "too long" : "empty");
        return NULL;
    }
    sc_output *output = sc_allocate(1, sizeof *output, error);
    if (!output || !sc_path_expand(path, output->path, error)) {
        free(output);
        return NULL;
    }
    output->patience = patience;
    output->descriptor = open_file(output);
    if (output->descriptor >= 0)
        return output;
    fail(output, error);
    free(output);
    return NULL;
}

sc_output *sc_output_open(const char *path, sc_error *error)
{
    return open_with(open_target, path, (sc_patience){0}, error);
}

sc_output *sc_output_open_patiently(const char *path, sc_patience patience, sc_error *error)
{
    return open_with(open_target, path, patience, error);
}

sc_output *sc_output_open_new(const char *path, sc_error *error)
{
    return open_with(open_unnamed, path, (sc_patience){0}, error);
}

void sc_output_close(sc_output *output)
{
    if (!output)
        return;
    close(output->descriptor);
    if (!output->published && output->hidden[0])
        unlink(output->hidden);
    free(output);
}

static bool write_patiently(int descriptor, const void *bytes, size_t size, sc_patience patience)
{
    // Standard output is shared, so it is left to block. A pipe with any room takes this much.
    const bool may_block = patience.exhausted && lseek(descriptor, 0, SEEK_CUR) < 0 &&
                           !(fcntl(descriptor, F_GETFL) & O_NONBLOCK);
    const size_t most = may_block ? PIPE_BUF : size;
    bool full = false;
    for (size_t done = 0; done < size;) {
        if ((full || may_block) && !sc_patience_wait(patience, descriptor, POLLOUT) &&
            errno != EINTR)
            return false;
        const ssize_t count =
            write(descriptor, (const char *)bytes + done, size - done < most ? size - done : most);
        full = count < 0 && errno == EAGAIN;
        if (count < 0 && !full && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool sc_write_all(int descriptor, const void *bytes, size_t size)
{
    return write_patiently(descriptor, bytes, size, (sc_patience){0});
}

bool sc_output_write(sc_output *output, const void *bytes, size_t size, sc_error *error)
{
    return write_patiently(output->descriptor, bytes, size, output->patience) ||
           fail(output, error);
}

int sc_output_descriptor(const sc_output *output)
{
    return output->descriptor;
}

/// Flushes the file, so that a power cut cannot leave a name with nothing behind it, and gives
/// it a hidden name from which it can be renamed.
static bool settle(sc_output *output)
{
    if (fdatasync(output->descriptor) != 0 && errno != EINVAL)
        return false;
    if (output->hidden[0])
        return true;
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
    make_up_hidden_name(output);
    return linkat(AT_FDCWD, self, AT_FDCWD, output->hidden, AT_SYMLINK_FOLLOW) == 0;
}

bool sc_output_publish(sc_output *output, sc_error *error)
{
    if (!output->published)
        output->published = settle(output) && rename(output->hidden, output->path) == 0;
    return output->published || fail(output, error);
}

static bool rename_to_new(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
    // Network file systems cannot do that, but they can link.
    return (errno == EINVAL || errno == ENOSYS) && link(from, to) == 0 && unlink(from) == 0;
}

bool sc_output_publish_new(sc_output *output, const char *path, bool *taken, sc_error *error)
{
    *taken = false;
    if (!sc_path_expand(path, output->path, error))
        return false;
    if (!settle(output))
        return fail(output, error);
    output->published = rename_to_new(output->hidden, output->path);
    *taken = !output->published && errno == EEXIST;
    return output->published || fail(output, error);
}
