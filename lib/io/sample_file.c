// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sample_file.h"

#include "base/choice.h"

#include <volk/volk.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define FULL_SCALE_16 32767.0f
#define FULL_SCALE_8 127.0f

enum { CHUNK_FLOATS = 32768 };

static const sc_sample_format real_formats[] = {{"f32", 1, 4}, {"s16", 1, 2}};
static const sc_sample_format complex_formats[] = {{"cf32", 2, 4}, {"cs16", 2, 2}, {"cs8", 2, 1}};

typedef struct {
    const sc_sample_format *format;
    FILE *stream;
    char *name;
    void *integers;
} sample_file;

struct sc_sample_writer {
    sample_file file;
};

struct sc_sample_reader {
    sample_file file;
    double bytes_read, bytes;
};

const sc_sample_format *sc_sample_format_find(const char *name, bool complex_samples,
                                              sc_error *error)
{
    int index = 0;
    if (name && complex_samples)
        index = SC_CHOOSE("format for a modulated signal", name, complex_formats, error);
    else if (name)
        index = SC_CHOOSE("format for composite video", name, real_formats, error);
    return index < 0 ? NULL : (complex_samples ? complex_formats : real_formats) + index;
}

static bool open_file(sample_file *file, const char *path, const sc_sample_format *format,
                      bool writing, sc_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    file->format = format;
    file->name = strdup(!standard ? path : writing ? "standard output" : "standard input");
    file->integers = malloc(CHUNK_FLOATS * sizeof(int16_t));
    if (!file->name || !file->integers)
        return sc_fail(error, "out of memory");
    file->stream = !standard ? fopen(path, writing ? "wbe" : "rbe") : writing ? stdout : stdin;
    if (!file->stream)
        return sc_fail(error, "cannot %s %s: %s", writing ? "write" : "read", path,
                       strerror(errno));
    setvbuf(file->stream, NULL, _IONBF, 0);
    return true;
}

static void close_file(sample_file *file)
{
    if (file->stream && file->stream != stdin && file->stream != stdout)
        fclose(file->stream);
    free(file->name);
    free(file->integers);
}

sc_sample_writer *sc_sample_writer_create(const char *path, const sc_sample_format *format,
                                          sc_error *error)
{
    sc_sample_writer *writer = sc_allocate(1, sizeof *writer, error);
    if (writer && open_file(&writer->file, path, format, true, error))
        return writer;
    sc_sample_writer_destroy(writer);
    return NULL;
}

void sc_sample_writer_destroy(sc_sample_writer *writer)
{
    if (writer)
        close_file(&writer->file);
    free(writer);
}

bool sc_sample_writer_write(sc_sample_writer *writer, const float *samples, size_t count,
                            sc_error *error)
{
    const sample_file *file = &writer->file;
    const size_t bytes = (size_t)file->format->bytes, floats = count * (size_t)file->format->floats;
    for (size_t done = 0; done < floats; done += CHUNK_FLOATS) {
        const unsigned part = floats - done < CHUNK_FLOATS ? floats - done : CHUNK_FLOATS;
        if (bytes == sizeof(int16_t))
            volk_32f_s32f_convert_16i(file->integers, samples + done, FULL_SCALE_16, part);
        else if (bytes == sizeof(int8_t))
            volk_32f_s32f_convert_8i(file->integers, samples + done, FULL_SCALE_8, part);
        const void *data = bytes == sizeof(float) ? (const void *)(samples + done) : file->integers;
        if (fwrite(data, bytes, part, file->stream) < part)
            return sc_fail(error, "cannot write %s: %s", file->name, strerror(errno));
    }
    return true;
}

sc_sample_reader *sc_sample_reader_create(const char *path, const sc_sample_format *format,
                                          sc_error *error)
{
    sc_sample_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (!reader || !open_file(&reader->file, path, format, false, error)) {
        sc_sample_reader_destroy(reader);
        return NULL;
    }
    struct stat status;
    if (fstat(fileno(reader->file.stream), &status) == 0 && S_ISREG(status.st_mode))
        reader->bytes = (double)status.st_size;
    return reader;
}

void sc_sample_reader_destroy(sc_sample_reader *reader)
{
    if (reader)
        close_file(&reader->file);
    free(reader);
}

/// Reads up to CHUNK_FLOATS, and returns how many there were.
static size_t read_floats(const sample_file *file, float *floats, size_t count)
{
    const size_t bytes = (size_t)file->format->bytes;
    count = fread(bytes == sizeof(float) ? floats : file->integers, bytes, count, file->stream);
    if (bytes == sizeof(int16_t))
        volk_16i_s32f_convert_32f(floats, file->integers, FULL_SCALE_16, count);
    else if (bytes == sizeof(int8_t))
        volk_8i_s32f_convert_32f(floats, file->integers, FULL_SCALE_8, count);
    return count;
}

bool sc_sample_reader_read(sc_sample_reader *reader, float *samples, size_t room, size_t *count,
                           sc_error *error)
{
    const sample_file *file = &reader->file;
    const size_t floats = room * (size_t)file->format->floats;
    size_t done = 0;
    while (done < floats && !feof(file->stream) && !ferror(file->stream))
        done += read_floats(file, samples + done,
                            floats - done < CHUNK_FLOATS ? floats - done : CHUNK_FLOATS);
    *count = done / (size_t)file->format->floats;
    // Ctrl-C ends the input of a reader that waits on a pipe, and is no fault.
    if (ferror(file->stream) && done < floats && errno != EINTR)
        return sc_fail(error, "cannot read %s: %s", file->name, strerror(errno));
    if (done == 0 && floats > 0 && reader->bytes_read == 0)
        return sc_fail(error, "%s holds no samples", file->name);
    reader->bytes_read += (double)done * file->format->bytes;
    return true;
}

double sc_sample_reader_progress(const sc_sample_reader *reader)
{
    return reader->bytes > 0 ? reader->bytes_read / reader->bytes : -1;
}
