// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/wav.h"

#include "io/sound/container.h"

#include <string.h>

enum { FORMAT_PCM = 1, FORMAT_FLOAT = 3, FORMAT_EXTENSIBLE = 0xFFFE };
enum { FILE_HEAD_BYTES = 12, CHUNK_HEAD_BYTES = 8 };

/// Recorders that do not know the length write something near 2 or 4 GB.
static const uint32_t least_false_length = 0x7FFF0000;

static uint64_t little_endian(const uint8_t *bytes, int count)
{
    uint64_t value = 0;
    for (int i = 0; i < count; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

static bool is_file_head(const uint8_t *bytes, size_t size)
{
    return size >= FILE_HEAD_BYTES && memcmp(bytes + 8, "WAVE", 4) == 0 &&
           (!memcmp(bytes, "RIFF", 4) || !memcmp(bytes, "RF64", 4) || !memcmp(bytes, "BW64", 4));
}

bool sc_wav_recognised(const sc_input *input)
{
    return sc_input_has(input, 8, "WAVE");
}

static bool parse_format(sc_sample_stream *stream, const uint8_t *chunk)
{
    uint64_t format = little_endian(chunk, 2);
    if (format == FORMAT_EXTENSIBLE)
        format = little_endian(chunk + 24, 2);
    const int bytes = ((int)little_endian(chunk + 14, 2) + 7) / 8;
    const sc_pcm_type whole = bytes == 1 ? SC_PCM_UNSIGNED : SC_PCM_SIGNED;
    stream->channels = (int)little_endian(chunk + 2, 2);
    stream->rate_hz = (double)little_endian(chunk + 4, 4);
    stream->pcm =
        (sc_pcm){format == FORMAT_FLOAT ? SC_PCM_FLOAT : whole, bytes, .power_of_two = true};
    return stream->channels > 0 && (int)little_endian(chunk + 12, 2) == stream->channels * bytes &&
           (format == FORMAT_FLOAT ? bytes == 4 || bytes == 8
                                   : format == FORMAT_PCM && bytes >= 1 && bytes <= 4);
}

/// `long_length` is that of RF64's ds64 chunk, or 0.
static void promise(sc_sample_stream *stream, uint64_t length, uint64_t long_length)
{
    if (length >= least_false_length)
        length = long_length > 0 ? long_length : SC_ENDLESS;
    stream->bytes_left = length;
    stream->padded = length % 2;
}

bool sc_wav_begin(sc_sample_stream *stream, sc_input *input)
{
    const uint8_t *ahead;
    const size_t size = sc_input_peek(input, FILE_HEAD_BYTES, &ahead);
    if (!is_file_head(ahead, size) || !sc_input_skip(input, FILE_HEAD_BYTES))
        return false;
    bool has_format = false;
    uint64_t long_length = 0;
    for (uint8_t head[CHUNK_HEAD_BYTES]; sc_input_read(input, head, sizeof head) == sizeof head;) {
        const uint64_t length = little_endian(head + 4, 4);
        if (memcmp(head, "data", 4) == 0) {
            promise(stream, length, long_length);
            return has_format;
        }
        uint8_t chunk[40] = {0};
        const size_t got =
            sc_input_read(input, chunk, length < sizeof chunk ? length : sizeof chunk);
        if (memcmp(head, "fmt ", 4) == 0)
            has_format = parse_format(stream, chunk);
        if (memcmp(head, "ds64", 4) == 0)
            long_length = little_endian(chunk + 8, 8);
        if (!sc_input_skip(input, length - got))
            break;
        // A chunk of odd length should be followed by a zero, but not every program writes it.
        if (length % 2 && sc_input_peek(input, 1, &ahead) == 1 && (*ahead <= ' ' || *ahead > 'z'))
            sc_input_skip(input, 1);
    }
    return false;
}

/// A name of letters and digits and a length under 16 MB, which samples are once in 70,000 times.
static bool is_chunk_head(const uint8_t *bytes, size_t size)
{
    static const char letters[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_ ";
    bool named = size >= CHUNK_HEAD_BYTES && bytes[7] == 0;
    for (int i = 0; named && i < 4; i++)
        named = bytes[i] && strchr(letters, bytes[i]);
    return named;
}

/// Whether `bytes` start anything that a WAV file's samples may be followed by.
static bool is_trailer(const uint8_t *bytes, size_t size)
{
    return size < CHUNK_HEAD_BYTES || is_file_head(bytes, size) || is_chunk_head(bytes, size) ||
           sc_container_named(bytes, size) || memcmp(bytes, "ID3", 3) == 0 ||
           memcmp(bytes, "TAG", 3) == 0;
}

/// Whether an ID3 tag comes next with an MP3 frame after it, and so is not the WAV file's own.
static bool passes_to_mp3(sc_input *input)
{
    enum { TAG_HEAD_BYTES = 10 };
    const uint8_t *tag, *after;
    return sc_input_peek(input, TAG_HEAD_BYTES, &tag) == TAG_HEAD_BYTES &&
           memcmp(tag, "ID3", 3) == 0 &&
           sc_input_skip(input,
                         TAG_HEAD_BYTES + (tag[6] << 21 | tag[7] << 14 | tag[8] << 7 | tag[9])) &&
           sc_input_peek(input, 1, &after) == 1 && *after == 0xFF;
}

static bool lose_the_rest(sc_input *input)
{
    sc_input_spoil(input, "it is several files joined, and one has another rate or format than "
                          "the first; what follows that join is lost");
    return false;
}

/// Passes the chunks after the samples, and takes the header of a file joined on with cat.
static bool begin_next(sc_sample_stream *stream, sc_input *input)
{
    const uint8_t *ahead;
    size_t size;
    while (size = sc_input_peek(input, FILE_HEAD_BYTES, &ahead), !is_file_head(ahead, size)) {
        if (sc_container_named(ahead, size))
            return lose_the_rest(input);
        if (!is_chunk_head(ahead, size))
            return passes_to_mp3(input) && lose_the_rest(input);
        const uint64_t length = little_endian(ahead + 4, 4);
        sc_input_skip(input, CHUNK_HEAD_BYTES + length + length % 2);
    }
    sc_sample_stream next = {0};
    if (!sc_wav_begin(&next, input))
        return false;
    if (next.rate_hz != stream->rate_hz || next.channels != stream->channels ||
        next.pcm.bytes != stream->pcm.bytes)
        return lose_the_rest(input);
    *stream = next;
    return true;
}

bool sc_wav_resume(sc_sample_stream *stream, sc_input *input)
{
    const uint8_t *ahead;
    const size_t rest = (size_t)stream->bytes_left + stream->padded;
    const size_t size = sc_input_peek(input, rest + FILE_HEAD_BYTES, &ahead);
    if (size < rest + CHUNK_HEAD_BYTES)
        return false;
    if (!is_trailer(ahead + rest, size - rest) && !(stream->padded && is_trailer(ahead, size))) {
        stream->bytes_left = SC_ENDLESS;
        return true;
    }
    sc_input_skip(input, is_trailer(ahead + rest, size - rest) ? rest : 0);
    if (begin_next(stream, input))
        return true;
    sc_input_finish(input);
    return false;
}

static uint8_t *put(uint8_t *at, uint64_t value, int count)
{
    for (int i = 0; i < count; i++)
        *at++ = (uint8_t)(value >> 8 * i);
    return at;
}

static uint8_t *put_name(uint8_t *at, const char *name)
{
    return put(at, little_endian((const uint8_t *)name, 4), 4);
}

void sc_wav_header(sc_sample_stream stream, uint8_t header[SC_WAV_HEADER_BYTES])
{
    const uint64_t data = stream.bytes_left, whole = data + SC_WAV_HEADER_BYTES - CHUNK_HEAD_BYTES;
    const bool plain = data < least_false_length, rf64 = !plain && data != SC_ENDLESS;
    const uint64_t frame = (uint64_t)stream.channels * (uint64_t)stream.pcm.bytes;
    uint8_t *at = put(put_name(header, rf64 ? "RF64" : "RIFF"), plain ? whole : UINT32_MAX, 4);
    at = put(put_name(put_name(at, "WAVE"), rf64 ? "ds64" : "JUNK"), 28, 4);
    at = put(put(put(put(at, rf64 * whole, 8), rf64 * data, 8), rf64 * data / frame, 8), 0, 4);
    at = put(put_name(at, "fmt "), 16, 4);
    at = put(put(at, stream.pcm.type == SC_PCM_FLOAT ? FORMAT_FLOAT : FORMAT_PCM, 2),
             (uint64_t)stream.channels, 2);
    at = put(put(at, (uint64_t)stream.rate_hz, 4), (uint64_t)stream.rate_hz * frame, 4);
    at = put(put(at, frame, 2), 8 * (uint64_t)stream.pcm.bytes, 2);
    put(put_name(at, "data"), plain ? data : UINT32_MAX, 4);
}
