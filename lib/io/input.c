// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/input.h"

#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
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
    int fault;
    uint8_t *kept; ///< the start of the input: its head, and for a pipe what has been read since
    size_t kept_bytes;
    uint64_t position;
};

static size_t read_descriptor(sc_input *input, uint8_t *bytes, size_t size)
{
    size_t done = 0;
    while (done < size) {
        const ssize_t count = read(input->descriptor, bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            input->fault = errno;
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
    input->kept_bytes = read_descriptor(input, input->kept, HEAD_BYTES);
    if (sc_input_failed(input, error))
        return false;
    return input->kept_bytes > 0 || sc_fail(error, "%s is empty", input->name);
}

sc_input *sc_input_adopt(int descriptor, const char *name, sc_error *error)
{
    sc_input *input = sc_allocate(1, sizeof *input, error);
    if (!input) {
        close(descriptor);
        return NULL;
    }
    input->descriptor = descriptor;
    input->name = sc_copy_text(name, error);
    input->kept = sc_allocate(MOST_KEPT_BYTES, 1, error);
    if (input->name && input->kept && read_head(input, error))
        return input;
    sc_input_close(input);
    return NULL;
}

sc_input *sc_input_open(const char *path, sc_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) : open(path, O_RDONLY | O_CLOEXEC);
    char name[1024] = "standard input";
    if (!standard)
        snprintf(name, sizeof name, "'%s'", path);
    if (descriptor >= 0)
        return sc_input_adopt(descriptor, name, error);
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

const char *sc_input_name(const sc_input *input)
{
    return input->name;
}

bool sc_input_has(const sc_input *input, size_t offset, const char *magic)
{
    return offset + strlen(magic) <= input->kept_bytes &&
           memcmp(input->kept + offset, magic, strlen(magic)) == 0;
}

size_t sc_input_read(sc_input *input, void *bytes, size_t size)
{
    size_t done = 0;
    if (input->position < input->kept_bytes) {
        done =
            input->kept_bytes - input->position < size ? input->kept_bytes - input->position : size;
        memcpy(bytes, input->kept + input->position, done);
    }
    uint8_t *fresh = (uint8_t *)bytes + done;
    const size_t count = read_descriptor(input, fresh, size - done);
    const bool unbroken = input->position + done == input->kept_bytes;
    if (!input->size && unbroken && input->kept_bytes + count <= MOST_KEPT_BYTES) {
        memcpy(input->kept + input->kept_bytes, fresh, count);
        input->kept_bytes += count;
    }
    input->position += done + count;
    return done + count;
}

bool sc_input_failed(const sc_input *input, sc_error *error)
{
    if (input->fault)
        sc_fail(error, "cannot read %s: %s", input->name, strerror(input->fault));
    return input->fault != 0;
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
    if (input->position > input->kept_bytes)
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
    input->position = input->kept_bytes; // what is kept is not played again
    return input->descriptor;
}
