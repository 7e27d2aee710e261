// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/wav.h"

#include "base/simd.h"

#include <string.h>

enum { FORMAT_PCM = 1, FORMAT_FLOAT = 3, FORMAT_EXTENSIBLE = 0xFFFE };

/// Recorders that do not know the length write something near 2 or 4 GB.
static const uint32_t least_false_length = 0x7FFF0000;

static uint32_t little_endian(const uint8_t *bytes, int count)
{
    uint32_t value = 0;
    for (int i = 0; i < count; i++)
        value |= (uint32_t)bytes[i] << 8 * i;
    return value;
}

static bool skip(sc_input *input, uint64_t count)
{
    uint8_t bytes[4096];
    for (size_t piece; count > 0; count -= piece) {
        piece = count < sizeof bytes ? count : sizeof bytes;
        if (sc_input_read(input, bytes, piece) < piece)
            return false;
    }
    return true;
}

static bool parse_format(sc_wav *wav, const uint8_t *chunk)
{
    uint32_t format = little_endian(chunk, 2);
    if (format == FORMAT_EXTENSIBLE)
        format = little_endian(chunk + 24, 2);
    wav->channels = (int)little_endian(chunk + 2, 2);
    wav->rate_hz = (int)(little_endian(chunk + 4, 4) & INT32_MAX);
    wav->sample_bytes = ((int)little_endian(chunk + 14, 2) + 7) / 8;
    wav->floating = format == FORMAT_FLOAT;
    const bool whole_numbers =
        format == FORMAT_PCM && wav->sample_bytes >= 1 && wav->sample_bytes <= 4;
    return wav->channels > 0 &&
           (int)little_endian(chunk + 12, 2) == wav->channels * wav->sample_bytes &&
           (whole_numbers || (wav->floating && wav->sample_bytes == 4));
}

bool sc_wav_begin(sc_wav *wav, sc_input *input)
{
    if (!sc_input_has(input, 0, "RIFF") || !sc_input_has(input, 8, "WAVE") || !skip(input, 12))
        return false;
    bool has_format = false;
    for (uint8_t head[8]; sc_input_read(input, head, sizeof head) == sizeof head;) {
        const uint64_t length = little_endian(head + 4, 4);
        if (memcmp(head, "data", 4) == 0) {
            wav->bytes_left = length > 0 && length < least_false_length ? length : UINT64_MAX;
            return has_format;
        }
        uint8_t chunk[40] = {0};
        const size_t got =
            sc_input_read(input, chunk, length < sizeof chunk ? length : sizeof chunk);
        if (memcmp(head, "fmt ", 4) == 0)
            has_format = parse_format(wav, chunk);
        if (!skip(input, length - got + length % 2))
            break;
    }
    return false;
}

SC_VECTORISED static void widen(const uint8_t *restrict bytes, int sample_bytes, size_t count,
                                float *restrict samples)
{
    if (sample_bytes == 1) {
        for (size_t i = 0; i < count; i++)
            samples[i] = (float)(bytes[i] - 128) / 128;
    } else if (sample_bytes == 2) {
        for (size_t i = 0; i < count; i++)
            samples[i] = (float)(int16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8) / 32768;
    } else {
        for (size_t i = 0; i < count; i++) {
            const uint32_t word = little_endian(bytes + i * sample_bytes, sample_bytes);
            samples[i] = (float)(int32_t)(word << (32 - 8 * sample_bytes)) / 2147483648.0f;
        }
    }
}

size_t sc_wav_read(sc_wav *wav, sc_input *input, float *samples, size_t frames)
{
    uint8_t bytes[4096 * 3]; // a whole number of samples of any size
    const size_t size = wav->sample_bytes, wanted = frames * wav->channels;
    size_t done = 0;
    while (done < wanted && wav->bytes_left >= size) {
        size_t piece =
            (wanted - done) * size < sizeof bytes ? (wanted - done) * size : sizeof bytes;
        piece = piece < wav->bytes_left ? piece : wav->bytes_left;
        const size_t got = sc_input_read(input, bytes, piece);
        wav->bytes_left = got < piece ? 0 : wav->bytes_left - got;
        if (wav->floating)
            memcpy(samples + done, bytes, got / size * size);
        else
            widen(bytes, wav->sample_bytes, got / size, samples + done);
        done += got / size;
    }
    return done / wav->channels;
}
