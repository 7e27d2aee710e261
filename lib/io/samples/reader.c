// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/reader.h"

#include "io/path.h"
#include "io/samples/sigmf.h"
#include "io/samples/sniff.h"
#include "io/samples/wav.h"

#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct sc_sample_reader {
    sc_input *input;
    sc_sample_stream stream;
    SNDFILE *flac;
    double given_rate_hz;
};

static const sc_sample_format *guess_format(sc_input *input, const char *path, sc_sample_kind kind)
{
    const sc_sample_format *named = sc_sample_format_of_path(path);
    const bool named_complex = named && named->floats == 2;
    const bool named_whole = named && named->pcm.type != SC_PCM_FLOAT;
    const uint8_t *bytes = NULL;
    const size_t size =
        named_whole || kind == SC_SAMPLES_EITHER ? sc_input_peek(input, SC_SNIFF_BYTES, &bytes) : 0;
    if (named_whole && !sc_sniff_floats(bytes, size))
        return sc_sample_format_like(named, named_complex || kind == SC_SAMPLES_COMPLEX);
    return sc_sample_format_find(NULL,
                                 kind == SC_SAMPLES_EITHER
                                     ? sc_sniff_complex(bytes, size, named_complex)
                                     : kind == SC_SAMPLES_COMPLEX,
                                 NULL);
}

static bool open_flac(sc_sample_reader *reader, sc_error *error)
{
    const int descriptor = sc_input_rewind(reader->input, error);
    if (descriptor < 0)
        return false;
    SF_INFO info = {0};
    reader->flac = sf_open_fd(dup(descriptor), SFM_READ, &info, SF_TRUE);
    reader->stream = (sc_sample_stream){.rate_hz = info.samplerate, .channels = info.channels};
    return reader->flac ||
           sc_fail(error, "%s is a damaged FLAC file", sc_input_name(reader->input));
}

/// A file with a SigMF name and no description may still be floats, which need none.
static bool open_undescribed(sc_sample_reader *reader, const sc_sigmf_pair *pair, sc_error *error)
{
    const uint8_t *bytes;
    const size_t size = sc_input_peek(reader->input, SC_SNIFF_BYTES, &bytes);
    const char *name = sc_input_name(reader->input);
    if (size > 262 && memcmp(bytes + 257, "ustar", 5) == 0)
        return sc_fail(error, "%s is a SigMF archive; unpack it with tar xf", name);
    return sc_sniff_floats(bytes, size) ||
           sc_fail(error, "%s needs its description, '%s', or --format", name, pair->meta);
}

static bool is_described(const char *path, const sc_sigmf_pair *pair)
{
    if (!sc_path_exists(path))
        return sc_path_exists(pair->meta);
    if (strcmp(path, pair->meta) != 0)
        return strcmp(path, pair->data) == 0 && sc_path_exists(pair->meta);
    sc_input *meta = sc_input_open(path, NULL);
    const uint8_t *bytes = NULL;
    const size_t size = meta ? sc_input_peek(meta, SC_SNIFF_BYTES, &bytes) : 0;
    const bool floats = sc_sniff_floats(bytes, size);
    sc_input_close(meta);
    return !floats;
}

static bool open_stream(sc_sample_reader *reader, const char *path, const sc_sample_format *format,
                        sc_sample_kind kind, sc_error *error)
{
    sc_sigmf_pair pair;
    const bool sigmf = sc_sigmf_pair_of(path, &pair);
    if (sigmf && is_described(path, &pair))
        return (reader->input = sc_sigmf_open(&pair, &reader->stream, error)) != NULL;
    if (!(reader->input = sc_input_open(path, error)))
        return false;
    if (sc_wav_recognised(reader->input))
        return sc_wav_begin(&reader->stream, reader->input) ||
               sc_fail(error, "%s is a WAV file that is damaged, or is neither PCM nor float",
                       sc_input_name(reader->input));
    if (sc_input_has(reader->input, 0, "fLaC"))
        return open_flac(reader, error);
    if (!format && sigmf && !open_undescribed(reader, &pair, error))
        return false;
    format = format ? format : guess_format(reader->input, path, kind);
    reader->stream = (sc_sample_stream){
        .channels = format->floats, .pcm = format->pcm, .bytes_left = SC_ENDLESS};
    return true;
}

static bool check(const sc_sample_reader *reader, const sc_sample_format *format,
                  sc_sample_kind kind, sc_error *error)
{
    const char *name = sc_input_name(reader->input);
    const sc_sample_stream *found = &reader->stream;
    if (found->channels > 2)
        return sc_fail(error, "%s has %d channels; I and Q are two", name, found->channels);
    if (kind == SC_SAMPLES_COMPLEX && found->channels == 1)
        return sc_fail(error, "%s has one channel, so it is not I and Q", name);
    if (kind == SC_SAMPLES_REAL && found->channels == 2)
        return sc_fail(error, "%s holds I and Q, not real samples", name);
    if (format && (format->floats != found->channels || format->pcm.type != found->pcm.type ||
                   format->pcm.bytes != found->pcm.bytes))
        return sc_fail(error, "%s gives its own format, which is not %s; leave out --format", name,
                       format->name);
    return true;
}

sc_sample_reader *sc_sample_reader_open(const char *path, sc_sample_options options,
                                        sc_error *error)
{
    const sc_sample_format *format = NULL;
    if (options.format) {
        format =
            options.kind == SC_SAMPLES_EITHER
                ? sc_sample_format_named(options.format, error)
                : sc_sample_format_find(options.format, options.kind == SC_SAMPLES_COMPLEX, error);
        if (!format)
            return NULL;
    }
    sc_sample_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (reader && open_stream(reader, path, format, options.kind, error) &&
        check(reader, format, options.kind, error)) {
        reader->given_rate_hz = options.rate_hz;
        return reader;
    }
    sc_sample_reader_destroy(reader);
    return NULL;
}

void sc_sample_reader_destroy(sc_sample_reader *reader)
{
    if (!reader)
        return;
    if (reader->flac)
        sf_close(reader->flac);
    sc_input_close(reader->input);
    free(reader);
}

double sc_sample_reader_rate_hz(const sc_sample_reader *reader)
{
    return reader->given_rate_hz > 0 ? reader->given_rate_hz : reader->stream.rate_hz;
}

double sc_sample_reader_stated_rate_hz(const sc_sample_reader *reader)
{
    return reader->stream.rate_hz;
}

bool sc_sample_reader_is_complex(const sc_sample_reader *reader)
{
    return reader->stream.channels == 2;
}

const char *sc_sample_reader_name(const sc_sample_reader *reader)
{
    return sc_input_name(reader->input);
}

bool sc_sample_reader_read(sc_sample_reader *reader, float *samples, size_t room, size_t *count,
                           sc_error *error)
{
    if (reader->flac) {
        *count = (size_t)sf_readf_float(reader->flac, samples, (sf_count_t)room);
        if (sf_error(reader->flac) != SF_ERR_NO_ERROR)
            sc_input_spoil(reader->input, "it is damaged, and what follows the damage is lost");
    } else {
        *count = sc_sample_stream_read(&reader->stream, reader->input, samples, room);
    }
    return !sc_input_failed(reader->input, error);
}

double sc_sample_reader_progress(const sc_sample_reader *reader)
{
    return sc_input_progress(reader->input);
}
