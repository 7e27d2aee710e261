// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/sound_reader.h"

#include "base/simd.h"
#include "dsp/channel_picker.h"
#include "io/ffmpeg.h"
#include "io/samples/wav.h"

#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_FRAMES = 2048 };

/// The middle of the SSTV band, and near enough to that of speech.
static const double signal_hz = 1700;

struct sc_sound_reader {
    sc_input *file;
    sc_ffmpeg *ffmpeg;
    SNDFILE *sndfile;
    sc_sample_stream wav; ///< used if there is no `sndfile`; its rate and channels always hold
    sc_channel_picker *picker;
    float *interleaved;
    float block[BLOCK_FRAMES];
    size_t block_used, block_frames;
};

static bool open_decoder(sc_sound_reader *reader, sc_error *error)
{
    if (sc_wav_begin(&reader->wav, reader->file))
        return true;
    const int descriptor = sc_input_rewind(reader->file, error);
    if (descriptor < 0)
        return false;
    SF_INFO info = {0};
    // libsndfile closes the descriptor when it fails, whatever it is told.
    reader->sndfile = sf_open_fd(dup(descriptor), SFM_READ, &info, SF_TRUE);
    if (reader->sndfile) {
        reader->wav = (sc_sample_stream){.rate_hz = info.samplerate, .channels = info.channels};
        return true;
    }
    reader->ffmpeg = sc_ffmpeg_start(reader->file, SC_FFMPEG_SOUND, error);
    return reader->ffmpeg && (sc_wav_begin(&reader->wav, sc_ffmpeg_output(reader->ffmpeg)) ||
                              sc_fail(error, "%s is damaged", sc_input_name(reader->file)));
}

static bool prepare(sc_sound_reader *reader, sc_error *error)
{
    if ((!reader->wav.channels || sc_wav_recognised(reader->file)) && !open_decoder(reader, error))
        return false;
    if (reader->wav.rate_hz < 1)
        return sc_fail(error, "%s is damaged: it has no sample rate", sc_input_name(reader->file));
    reader->picker =
        sc_channel_picker_create(reader->wav.channels, reader->wav.rate_hz, signal_hz, error);
    if (reader->picker)
        reader->interleaved = sc_allocate(reader->wav.channels, sizeof reader->block, error);
    return reader->interleaved != NULL;
}

/// `raw` has no channels if the file is to say what it holds.
static sc_sound_reader *adopt(sc_input *input, sc_sample_stream raw, sc_error *error)
{
    sc_sound_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (!reader) {
        sc_input_close(input);
        return NULL;
    }
    reader->file = input;
    reader->wav = raw;
    if (prepare(reader, error))
        return reader;
    sc_sound_reader_close(reader);
    return NULL;
}

sc_sound_reader *sc_sound_reader_adopt(sc_input *input, sc_error *error)
{
    return adopt(input, (sc_sample_stream){0}, error);
}

sc_sound_reader *sc_sound_reader_adopt_raw(sc_input *input, const char *format, double rate_hz,
                                           sc_error *error)
{
    const sc_sample_format *found = sc_sample_format_find(format, false, error);
    if (found && sc_check_range("the sample rate", rate_hz, 1, 1e9, "Hz", error))
        return adopt(input, (sc_sample_stream){rate_hz, 1, found->pcm, .bytes_left = SC_ENDLESS},
                     error);
    sc_input_close(input);
    return NULL;
}

sc_sound_reader *sc_sound_reader_open(const char *path, sc_error *error)
{
    sc_input *input = sc_input_open(path, error);
    return input ? sc_sound_reader_adopt(input, error) : NULL;
}

void sc_sound_reader_close(sc_sound_reader *reader)
{
    if (!reader)
        return;
    if (reader->sndfile)
        sf_close(reader->sndfile);
    sc_ffmpeg_destroy(reader->ffmpeg);
    sc_input_close(reader->file);
    sc_channel_picker_destroy(reader->picker);
    free(reader->interleaved);
    free(reader);
}

double sc_sound_reader_rate_hz(const sc_sound_reader *reader)
{
    return reader->wav.rate_hz;
}

int sc_sound_reader_channels(const sc_sound_reader *reader)
{
    return reader->wav.channels;
}

SC_VECTORISED static void silence_non_finite(float *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        samples[i] = fabsf(samples[i]) < INFINITY ? samples[i] : 0;
}

static bool read_block(sc_sound_reader *reader)
{
    sc_input *wav_input = reader->ffmpeg ? sc_ffmpeg_output(reader->ffmpeg) : reader->file;
    const sf_count_t frames =
        reader->sndfile ? sf_readf_float(reader->sndfile, reader->interleaved, BLOCK_FRAMES)
                        : (sf_count_t)sc_sample_stream_read(&reader->wav, wav_input,
                                                            reader->interleaved, BLOCK_FRAMES);
    reader->block_used = 0;
    reader->block_frames = frames > 0 ? (size_t)frames : 0;
    silence_non_finite(reader->interleaved, reader->block_frames * reader->wav.channels);
    sc_channel_picker_process(reader->picker, reader->interleaved, reader->block_frames,
                              reader->block);
    return frames > 0;
}

size_t sc_sound_reader_read(sc_sound_reader *reader, float *samples, size_t count)
{
    size_t done = 0;
    while (done < count && (reader->block_used < reader->block_frames || read_block(reader))) {
        const size_t left = reader->block_frames - reader->block_used;
        const size_t piece = left < count - done ? left : count - done;
        memcpy(samples + done, reader->block + reader->block_used, piece * sizeof *samples);
        reader->block_used += piece;
        done += piece;
    }
    return done;
}

bool sc_sound_reader_failed(const sc_sound_reader *reader, sc_error *error)
{
    return sc_input_failed(reader->file, error);
}

double sc_sound_reader_progress(const sc_sound_reader *reader)
{
    return reader->ffmpeg ? NAN : sc_input_progress(reader->file);
}
