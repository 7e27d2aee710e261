// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sample_file.h"

#include "base/choice.h"
#include "io/input.h"
#include "io/output.h"

#include <volk/volk.h>

#include <stdlib.h>

#define FULL_SCALE_16 32767.0f
#define FULL_SCALE_8 127.0f

enum { CHUNK_FLOATS = 32768 };

static const sc_sample_format real_formats[] = {{"f32", 1, 4}, {"s16", 1, 2}};
static const sc_sample_format complex_formats[] = {{"cf32", 2, 4}, {"cs16", 2, 2}, {"cs8", 2, 1}};

typedef union {
    int16_t shorts[CHUNK_FLOATS];
    int8_t bytes[CHUNK_FLOATS];
} integer_chunk;

struct sc_sample_writer {
    integer_chunk integers;
    const sc_sample_format *format;
    sc_output *output;
};

struct sc_sample_reader {
    integer_chunk integers;
    const sc_sample_format *format;
    sc_input *input;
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

sc_sample_writer *sc_sample_writer_create(const char *path, const sc_sample_format *format,
                                          sc_error *error)
{
    sc_sample_writer *writer = sc_allocate(1, sizeof *writer, error);
    if (!writer || !(writer->output = sc_output_open(path, error))) {
        free(writer);
        return NULL;
    }
    writer->format = format;
    return writer;
}

void sc_sample_writer_destroy(sc_sample_writer *writer)
{
    if (writer)
        sc_output_close(writer->output);
    free(writer);
}

static size_t next_part(size_t floats, size_t done)
{
    return floats - done < CHUNK_FLOATS ? floats - done : CHUNK_FLOATS;
}

bool sc_sample_writer_write(sc_sample_writer *writer, const float *samples, size_t count,
                            sc_error *error)
{
    const size_t size = (size_t)writer->format->bytes,
                 floats = count * (size_t)writer->format->floats;
    for (size_t done = 0; done < floats; done += CHUNK_FLOATS) {
        const size_t part = next_part(floats, done);
        if (size == sizeof(int16_t))
            volk_32f_s32f_convert_16i(writer->integers.shorts, samples + done, FULL_SCALE_16, part);
        else if (size == sizeof(int8_t))
            volk_32f_s32f_convert_8i(writer->integers.bytes, samples + done, FULL_SCALE_8, part);
        const void *data =
            size == sizeof(float) ? (const void *)(samples + done) : &writer->integers;
        if (!sc_output_write(writer->output, data, part * size, error))
            return false;
    }
    return true;
}

bool sc_sample_writer_finish(sc_sample_writer *writer, sc_error *error)
{
    return sc_output_publish(writer->output, error);
}

sc_sample_reader *sc_sample_reader_create(const char *path, const sc_sample_format *format,
                                          sc_error *error)
{
    sc_sample_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (!reader || !(reader->input = sc_input_open(path, error))) {
        free(reader);
        return NULL;
    }
    reader->format = format;
    return reader;
}

void sc_sample_reader_destroy(sc_sample_reader *reader)
{
    if (reader)
        sc_input_close(reader->input);
    free(reader);
}

/// Reads up to CHUNK_FLOATS, and returns how many there were.
static size_t read_floats(sc_sample_reader *reader, float *floats, size_t count)
{
    const size_t size = (size_t)reader->format->bytes;
    void *data = size == sizeof(float) ? (void *)floats : &reader->integers;
    count = sc_input_read(reader->input, data, count * size) / size;
    if (size == sizeof(int16_t))
        volk_16i_s32f_convert_32f(floats, reader->integers.shorts, FULL_SCALE_16, count);
    else if (size == sizeof(int8_t))
        volk_8i_s32f_convert_32f(floats, reader->integers.bytes, FULL_SCALE_8, count);
    return count;
}

bool sc_sample_reader_read(sc_sample_reader *reader, float *samples, size_t room, size_t *count,
                           sc_error *error)
{
    const size_t floats = room * (size_t)reader->format->floats;
    size_t done = 0;
    for (size_t got = CHUNK_FLOATS; got == CHUNK_FLOATS && done < floats; done += got)
        got = read_floats(reader, samples + done, next_part(floats, done));
    *count = done / (size_t)reader->format->floats;
    return !sc_input_failed(reader->input, error);
}

double sc_sample_reader_progress(const sc_sample_reader *reader)
{
    return sc_input_progress(reader->input);
}
