// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/patience.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stddef.h>
#include <sys/stat.h>

/// Too short for a user to notice, and too long to cost anything.
enum { STEP_MS = 50 };

static bool runs_out(sc_patience patience, long steps)
{
    if (!patience.exhausted ||
        !patience.exhausted(patience.context, (double)steps * STEP_MS / 1000))
        return false;
    errno = ECANCELED;
    return true;
}

bool sc_patience_wait(sc_patience patience, int descriptor, short events)
{
    struct pollfd watched = {.fd = descriptor, .events = events};
    if (!patience.exhausted)
        return poll(&watched, 1, -1) > 0;
    for (long steps = 0; !runs_out(patience, steps); steps++)
        if (poll(&watched, 1, STEP_MS) > 0)
            return true;
    return false;
}

int sc_patience_open(sc_patience patience, const char *path, int flags)
{
    for (long steps = 1;; steps++) {
        const int descriptor =
            open(path, flags | O_CLOEXEC | (patience.exhausted ? O_NONBLOCK : 0));
        struct stat status;
        // Nothing tells a writer when a reader comes, so it has to keep trying.
        if (descriptor >= 0 || errno != ENXIO || stat(path, &status) != 0 ||
            !S_ISFIFO(status.st_mode))
            return descriptor;
        poll(NULL, 0, STEP_MS);
        if (runs_out(patience, steps))
            return -1;
    }
}
