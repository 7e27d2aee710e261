// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/input.h"

#include "io/output.h"
#include "io/path.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_BYTES = 16, MOST_KEPT_BYTES = 1 << 20 };
static const uint64_t most_spooled_bytes = 4ull << 30;

struct sc_input {
    int descriptor;
    char *name;
    off_t size; ///< 0 for a pipe
    sc_patience patience;
    int fault;
    const char *spoiled;
    bool finished;
    uint8_t head[HEAD_BYTES];
    size_t head_bytes;
    uint8_t *kept; ///< what has been peeked at; and the start of a pipe, to go back to
    size_t kept_bytes;
    uint64_t kept_from, position;
};

static ssize_t read_some(const sc_input *input, uint8_t *bytes, size_t size)
{
    for (bool wait = !input->size && input->patience.exhausted;; wait = true) {
        if (wait && !sc_patience_wait(input->patience, input->descriptor, POLLIN))
            return -1;
        const ssize_t count = read(input->descriptor, bytes, size);
        if (count >= 0 || errno != EAGAIN)
            return count;
    }
}

static size_t read_descriptor(sc_input *input, uint8_t *bytes, size_t size)
{
    size_t done = 0;
    while (done < size && !input->finished) {
        const ssize_t count = read_some(input, bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            input->fault = errno;
        input->finished = count == 0;
        if (count <= 0)
            break;
        done += (size_t)count;
    }
    return done;
}

static bool read_head(sc_input *input, sc_error *error)
{
    struct stat status;
    if (fstat(input->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        input->size = status.st_size;
    const uint8_t *head;
    input->head_bytes = sc_input_peek(input, HEAD_BYTES, &head);
    memcpy(input->head, head, input->head_bytes);
    if (sc_input_failed(input, error))
        return false;
    return input->head_bytes > 0 || sc_fail(error, "%s is empty", input->name);
}

sc_input *sc_input_adopt(int descriptor, const char *name, sc_patience patience, sc_error *error)
{
    sc_input *input = sc_allocate(1, sizeof *input, error);
    if (!input) {
        close(descriptor);
        return NULL;
    }
    input->descriptor = descriptor;
    input->patience = patience;
    input->name = sc_copy_text(name, error);
    input->kept = sc_allocate(MOST_KEPT_BYTES, 1, error);
    if (input->name && input->kept && read_head(input, error))
        return input;
    sc_input_close(input);
    return NULL;
}

sc_input *sc_input_open(const char *path, sc_error *error)
{
    return sc_input_open_patiently(path, (sc_patience){0}, error);
}

sc_input *sc_input_open_patiently(const char *path, sc_patience patience, sc_error *error)
{
    char expanded[PATH_MAX];
    if (!sc_path_expand(path, expanded, error))
        return NULL;
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                    : sc_patience_open(patience, expanded, O_RDONLY);
    char name[1024] = "standard input";
    if (!standard)
        snprintf(name, sizeof name, "'%s'", path);
    if (descriptor >= 0)
        return sc_input_adopt(descriptor, name, patience, error);
    sc_fail(error, "cannot open %s: %s", name, strerror(errno));
    return NULL;
}

void sc_input_close(sc_input *input)
{
    if (!input)
        return;
    close(input->descriptor);
    free(input->name);
    free(input->kept);
    free(input);
}

sc_patience sc_input_patience(const sc_input *input)
{
    return input->patience;
}

const char *sc_input_name(const sc_input *input)
{
    return input->name;
}

bool sc_input_has(const sc_input *input, size_t offset, const char *magic)
{
    return offset + strlen(magic) <= input->head_bytes &&
           memcmp(input->head + offset, magic, strlen(magic)) == 0;
}

static size_t kept_ahead(const sc_input *input)
{
    const uint64_t end = input->kept_from + input->kept_bytes;
    return end > input->position ? (size_t)(end - input->position) : 0;
}

size_t sc_input_peek(sc_input *input, size_t size, const uint8_t **bytes)
{
    size = size < MOST_KEPT_BYTES ? size : MOST_KEPT_BYTES;
    const size_t ahead = kept_ahead(input);
    const uint64_t behind = input->position - input->kept_from;
    if (behind > input->kept_bytes || behind + size > MOST_KEPT_BYTES) {
        memmove(input->kept, input->kept + input->kept_bytes - ahead, ahead);
        input->kept_from = input->position;
        input->kept_bytes = ahead;
    }
    *bytes = input->kept + input->kept_bytes - ahead;
    if (ahead < size)
        input->kept_bytes += read_descriptor(input, input->kept + input->kept_bytes, size - ahead);
    return kept_ahead(input) < size ? kept_ahead(input) : size;
}

size_t sc_input_read(sc_input *input, void *bytes, size_t size)
{
    const bool keep = !input->size && input->position + size <= MOST_KEPT_BYTES &&
                      input->kept_from == 0 && input->position <= input->kept_bytes;
    const size_t ahead = kept_ahead(input);
    const uint8_t *kept = input->kept + input->kept_bytes - ahead;
    size_t done = keep ? sc_input_peek(input, size, &kept) : ahead < size ? ahead : size;
    memcpy(bytes, kept, done);
    if (!keep)
        done += read_descriptor(input, (uint8_t *)bytes + done, size - done);
    input->position += done;
    return done;
}

bool sc_input_skip(sc_input *input, uint64_t size)
{
    uint8_t bytes[4096];
    for (size_t piece; size > 0; size -= piece) {
        piece = size < sizeof bytes ? (size_t)size : sizeof bytes;
        if (sc_input_read(input, bytes, piece) < piece)
            return false;
    }
    return true;
}

bool sc_input_ended(const sc_input *input)
{
    return input->finished;
}

void sc_input_finish(sc_input *input)
{
    input->position += kept_ahead(input);
    input->finished = true;
}

void sc_input_spoil(sc_input *input, const char *reason)
{
    input->spoiled = reason;
}

bool sc_input_failed(const sc_input *input, sc_error *error)
{
    if (input->fault)
        sc_fail(error, "cannot read %s: %s", input->name, strerror(input->fault));
    else if (input->spoiled)
        sc_fail(error, "cannot read all of %s: %s", input->name, input->spoiled);
    return input->fault || input->spoiled;
}

double sc_input_progress(const sc_input *input)
{
    return input->size ? (double)lseek(input->descriptor, 0, SEEK_CUR) / (double)input->size : NAN;
}

static bool copy_all(sc_input *input, int target, sc_error *error)
{
    uint8_t bytes[1 << 16];
    input->position = 0;
    for (size_t count = sizeof bytes; count == sizeof bytes;) {
        count = sc_input_read(input, bytes, sizeof bytes);
        if (input->position > most_spooled_bytes)
            return sc_fail(error, "%s goes on past 4 GB; an endless stream must be WAV or Y4M",
                           input->name);
        if (!sc_write_all(target, bytes, count))
            return sc_fail(error, "cannot keep a copy of %s: %s", input->name, strerror(errno));
    }
    return !sc_input_failed(input, error);
}

static bool spool(sc_input *input, sc_error *error)
{
    if (input->kept_from > 0 || input->position > input->kept_bytes)
        return sc_fail(error, "cannot go back in %s; give it as a file", input->name);
    FILE *copy = tmpfile();
    if (!copy)
        return sc_fail(error, "cannot keep a copy of %s: %s", input->name, strerror(errno));
    const bool copied = copy_all(input, fileno(copy), error);
    if (copied) {
        dup3(fileno(copy), input->descriptor, O_CLOEXEC);
        input->size = (off_t)input->position;
    }
    fclose(copy);
    return copied;
}

int sc_input_rewind(sc_input *input, sc_error *error)
{
    if (!input->size && !spool(input, error))
        return -1;
    lseek(input->descriptor, 0, SEEK_SET);
    input->position = input->kept_from = input->kept_bytes = 0;
    input->finished = false;
    return input->descriptor;
}
