// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/writer.h"

#include "io/output.h"
#include "io/path.h"
#include "io/samples/sigmf.h"
#include "io/samples/wav.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_FLOATS = 32768 };

struct sc_sample_writer {
    int16_t narrowed[CHUNK_FLOATS];
    sc_sample_stream stream; ///< its `bytes_left` counts what has been written
    bool wav;
    sc_output *output, *meta;
};

const sc_sample_format *sc_sample_format_to_write(const char *path, const char *name,
                                                  bool complex_samples, sc_error *error)
{
    if (!name && sc_path_ends_with(path, ".wav"))
        name = complex_samples ? "cs16" : "s16";
    const sc_sample_format *named = name ? NULL : sc_sample_format_of_path(path);
    return named && (named->floats == 2) == complex_samples
               ? named
               : sc_sample_format_find(name, complex_samples, error);
}

static bool open_wav(sc_sample_writer *writer, const char *path, const sc_sample_format *format,
                     sc_error *error)
{
    const double rate_hz = writer->stream.rate_hz;
    if (format->pcm.type == (format->pcm.bytes == 1 ? SC_PCM_SIGNED : SC_PCM_UNSIGNED))
        return sc_fail(error,
                       "WAV cannot hold %s; it takes unsigned bytes, signed 16 bits or floats",
                       format->name);
    if (rate_hz != floor(rate_hz) || rate_hz > UINT32_MAX)
        return sc_fail(error,
                       "a WAV file's rate is a whole number, not %.10g Hz; SigMF's may be any",
                       rate_hz);
    writer->wav = writer->stream.pcm.power_of_two = true;
    sc_sample_stream endless = writer->stream;
    endless.bytes_left = SC_ENDLESS;
    uint8_t header[SC_WAV_HEADER_BYTES];
    sc_wav_header(endless, header);
    return (writer->output = sc_output_open(path, error)) &&
           sc_output_write(writer->output, header, sizeof header, error);
}

static bool open_files(sc_sample_writer *writer, const char *path, const sc_sample_format *format,
                       sc_error *error)
{
    sc_sigmf_pair pair;
    if (writer->stream.rate_hz > 0 && sc_path_ends_with(path, ".wav"))
        return open_wav(writer, path, format, error);
    if (!(writer->stream.rate_hz > 0) || !sc_sigmf_pair_of(path, &pair))
        return (writer->output = sc_output_open(path, error)) != NULL;
    char text[512];
    sc_sigmf_describe(format, writer->stream.rate_hz, text, sizeof text);
    return (writer->output = sc_output_open(pair.data, error)) &&
           (writer->meta = sc_output_open(pair.meta, error)) &&
           sc_output_write(writer->meta, text, strlen(text), error);
}

sc_sample_writer *sc_sample_writer_open(const char *path, const sc_sample_format *format,
                                        double rate_hz, sc_error *error)
{
    sc_sample_writer *writer = sc_allocate(1, sizeof *writer, error);
    if (!writer)
        return NULL;
    writer->stream = (sc_sample_stream){rate_hz, format->floats, .pcm = format->pcm};
    if (open_files(writer, path, format, error))
        return writer;
    sc_sample_writer_destroy(writer);
    return NULL;
}

void sc_sample_writer_destroy(sc_sample_writer *writer)
{
    if (!writer)
        return;
    sc_output_close(writer->output);
    sc_output_close(writer->meta);
    free(writer);
}

bool sc_sample_writer_write(sc_sample_writer *writer, const float *samples, size_t count,
                            sc_error *error)
{
    const sc_pcm pcm = writer->stream.pcm;
    const size_t floats = count * (size_t)writer->stream.channels, size = (size_t)pcm.bytes;
    writer->stream.bytes_left += floats * size;
    if (pcm.type == SC_PCM_FLOAT)
        return sc_output_write(writer->output, samples, floats * size, error);
    for (size_t done = 0; done < floats; done += CHUNK_FLOATS) {
        const size_t part = floats - done < CHUNK_FLOATS ? floats - done : CHUNK_FLOATS;
        sc_pcm_narrow(pcm, samples + done, part, writer->narrowed);
        if (!sc_output_write(writer->output, writer->narrowed, part * size, error))
            return false;
    }
    return true;
}

bool sc_sample_writer_finish(sc_sample_writer *writer, sc_error *error)
{
    // A pipe cannot go back, and keeps the header that gives no length.
    if (writer->wav && lseek(sc_output_descriptor(writer->output), 0, SEEK_SET) == 0) {
        uint8_t header[SC_WAV_HEADER_BYTES];
        sc_wav_header(writer->stream, header);
        if (!sc_output_write(writer->output, header, sizeof header, error))
            return false;
    }
    return sc_output_publish(writer->output, error) &&
           (!writer->meta || sc_output_publish(writer->meta, error));
}
