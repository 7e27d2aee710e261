// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/stream.h"

#include "io/samples/wav.h"

size_t sc_sample_stream_read(sc_sample_stream *stream, sc_input *input, float *samples,
                             size_t frames)
{
    double stored[8192]; // stays in the second-level cache
    const size_t size = (size_t)stream->pcm.bytes, wanted = frames * (size_t)stream->channels;
    size_t done = 0;
    while (done < wanted && (stream->bytes_left >= size || sc_wav_resume(stream, input))) {
        size_t count = wanted - done < sizeof stored / size ? wanted - done : sizeof stored / size;
        count = count < stream->bytes_left / size ? count : (size_t)(stream->bytes_left / size);
        const size_t got = sc_input_read(input, stored, count * size) / size;
        sc_pcm_widen(stream->pcm, stored, got, samples + done);
        done += got;
        if (stream->bytes_left != SC_ENDLESS)
            stream->bytes_left -= got * size;
        if (got < count)
            break;
    }
    return done / (size_t)stream->channels;
}
