// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/sound_reader.h"

#include "dsp/audio_resampler.h"
#include "dsp/channel_picker.h"
#include "io/ffmpeg.h"
#include "io/samples/wav.h"
#include "io/sound/sndfile_reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_FLOATS = 2048 };

struct sc_sound_reader {
    sc_input *file;
    sc_ffmpeg *ffmpeg;
    sc_sndfile_reader *sndfile;
    sc_sample_stream stream; ///< used if there is no `sndfile`
    double rate_hz;          ///< of what is given

    sc_sound_format format; ///< that the picker and the resampler were made for
    sc_channel_picker *picker;
    sc_audio_resampler *resampler; ///< NULL if the rates are equal
    sc_error fault;

    float interleaved[BLOCK_FLOATS];
    size_t waiting; ///< frames in `interleaved` of another format, which the picker cannot yet take
    float picked[BLOCK_FLOATS];
    const float *mono; ///< `picked`, or `interleaved` if that has one channel
    size_t mono_used, mono_count;
};

static sc_sound_format decoded_format(const sc_sound_reader *reader)
{
    return reader->sndfile ? sc_sndfile_reader_format(reader->sndfile)
                           : (sc_sound_format){reader->stream.rate_hz, reader->stream.channels};
}

static bool follow_format(sc_sound_reader *reader, sc_error *error)
{
    const sc_sound_format format = reader->format = decoded_format(reader);
    if (format.rate_hz < 1)
        return sc_fail(error, "%s is damaged: it has no sample rate", sc_input_name(reader->file));
    sc_channel_picker_destroy(reader->picker);
    sc_error cause;
    reader->picker = sc_channel_picker_create(format.channels, format.rate_hz, &cause);
    if (!reader->picker)
        return sc_fail(error, "cannot read %s: %s", sc_input_name(reader->file), cause.text);
    return sc_sound_reader_set_rate(reader, reader->rate_hz > 0 ? reader->rate_hz : format.rate_hz,
                                    error);
}

bool sc_sound_reader_set_rate(sc_sound_reader *reader, double rate_hz, sc_error *error)
{
    sc_audio_resampler *resampler = NULL;
    sc_error cause;
    if (rate_hz != reader->format.rate_hz &&
        !(resampler = sc_audio_resampler_create(reader->format.rate_hz, rate_hz, &cause)))
        return sc_fail(error, "cannot play %s: %s", sc_input_name(reader->file), cause.text);
    sc_audio_resampler_destroy(reader->resampler);
    reader->resampler = resampler;
    reader->rate_hz = rate_hz;
    return true;
}

static bool open_ffmpeg(sc_sound_reader *reader, sc_ffmpeg_job job, sc_error *error)
{
    reader->ffmpeg = sc_ffmpeg_start(reader->file, job, error);
    return reader->ffmpeg && (sc_wav_begin(&reader->stream, sc_ffmpeg_output(reader->ffmpeg)) ||
                              sc_fail(error, "%s is damaged", sc_input_name(reader->file)));
}

static bool open_any(sc_sound_reader *reader, sc_error *error)
{
    if (sc_wav_begin(&reader->stream, reader->file))
        return true;
    const int descriptor = sc_input_rewind(reader->file, error);
    return descriptor >= 0 &&
           ((reader->sndfile = sc_sndfile_reader_create(reader->file, descriptor)) ||
            open_ffmpeg(reader, SC_FFMPEG_SOUND, error));
}

static sc_sound_reader *allocate(sc_input *input, sc_error *error)
{
    sc_sound_reader *reader = sc_allocate(1, sizeof *reader, error);
    if (!reader) {
        sc_input_close(input);
        return NULL;
    }
    reader->file = input;
    reader->mono = reader->picked;
    return reader;
}

static sc_sound_reader *ready(sc_sound_reader *reader, bool opened, sc_error *error)
{
    if (opened && follow_format(reader, error))
        return reader;
    sc_sound_reader_close(reader);
    return NULL;
}

sc_sound_reader *sc_sound_reader_adopt(sc_input *input, sc_error *error)
{
    sc_sound_reader *reader = allocate(input, error);
    return ready(reader, reader && open_any(reader, error), error);
}

sc_sound_reader *sc_sound_reader_adopt_track(sc_input *input, sc_error *error)
{
    sc_sound_reader *reader = allocate(input, error);
    return ready(reader, reader && open_ffmpeg(reader, SC_FFMPEG_SOUND_TRACK, error), error);
}

static bool open_raw(sc_sound_reader *reader, const char *format, double rate_hz, sc_error *error)
{
    const sc_sample_format *found = sc_sample_format_find(format, false, error);
    if (!found || !sc_check_range("the sample rate", rate_hz, 1, 1e9, "Hz", error))
        return false;
    reader->stream = (sc_sample_stream){rate_hz, 1, found->pcm, .bytes_left = SC_ENDLESS};
    return !sc_wav_recognised(reader->file) || open_any(reader, error);
}

sc_sound_reader *sc_sound_reader_adopt_raw(sc_input *input, const char *format, double rate_hz,
                                           sc_error *error)
{
    sc_sound_reader *reader = allocate(input, error);
    return ready(reader, reader && open_raw(reader, format, rate_hz, error), error);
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
    sc_sndfile_reader_destroy(reader->sndfile);
    sc_ffmpeg_destroy(reader->ffmpeg);
    sc_input_close(reader->file);
    sc_channel_picker_destroy(reader->picker);
    sc_audio_resampler_destroy(reader->resampler);
    free(reader);
}

double sc_sound_reader_rate_hz(const sc_sound_reader *reader)
{
    return reader->rate_hz;
}

int sc_sound_reader_channels(const sc_sound_reader *reader)
{
    return reader->format.channels;
}

static size_t decode(sc_sound_reader *reader)
{
    if (!reader->sndfile)
        return sc_sample_stream_read(
            &reader->stream, reader->ffmpeg ? sc_ffmpeg_output(reader->ffmpeg) : reader->file,
            reader->interleaved, BLOCK_FLOATS / (size_t)reader->stream.channels);
    float decoded[BLOCK_FLOATS];
    const size_t frames = sc_sndfile_reader_read(reader->sndfile, decoded, BLOCK_FLOATS);
    sc_pcm_widen((sc_pcm){.type = SC_PCM_FLOAT, .bytes = sizeof(float)}, decoded,
                 frames * (size_t)decoded_format(reader).channels, reader->interleaved);
    return frames;
}

/// Fills `mono`, perhaps with nothing. False at the end.
static bool refill(sc_sound_reader *reader)
{
    reader->mono_used = reader->mono_count = 0;
    reader->mono = reader->picked;
    if (reader->fault.text[0])
        return false;
    reader->waiting = reader->waiting ? reader->waiting : decode(reader);
    const sc_sound_format next = decoded_format(reader);
    if (!reader->waiting || next.rate_hz != reader->format.rate_hz ||
        next.channels != reader->format.channels) {
        reader->mono_count = sc_channel_picker_drain(reader->picker, reader->picked, BLOCK_FLOATS);
        return reader->mono_count > 0 || (reader->waiting && follow_format(reader, &reader->fault));
    }
    if (next.channels == 1) {
        reader->mono = reader->interleaved;
        reader->mono_count = reader->waiting;
    } else {
        reader->mono_count = sc_channel_picker_process(reader->picker, reader->interleaved,
                                                       reader->waiting, reader->picked);
    }
    reader->waiting = 0;
    return true;
}

size_t sc_sound_reader_read(sc_sound_reader *reader, float *samples, size_t count)
{
    size_t done = 0;
    do {
        const float *mono = reader->mono + reader->mono_used;
        size_t left = reader->mono_count - reader->mono_used;
        if (reader->resampler) {
            done += sc_audio_resampler_run(reader->resampler, mono, &left, samples + done,
                                           count - done);
        } else {
            left = left < count - done ? left : count - done;
            memcpy(samples + done, mono, left * sizeof *samples);
            done += left;
        }
        reader->mono_used += left;
    } while (done < count && refill(reader));
    if (done < count && reader->resampler)
        done += sc_audio_resampler_drain(reader->resampler, samples + done, count - done);
    return done;
}

bool sc_sound_reader_failed(const sc_sound_reader *reader, sc_error *error)
{
    if (reader->fault.text[0])
        return !sc_fail(error, "%s", reader->fault.text);
    return sc_input_failed(reader->file, error) ||
           (reader->ffmpeg && sc_ffmpeg_failed(reader->ffmpeg, error));
}

bool sc_sound_reader_damaged(const sc_sound_reader *reader, sc_error *warning)
{
    const sc_sound_losses lost =
        reader->sndfile ? sc_sndfile_reader_losses(reader->sndfile) : (sc_sound_losses){0};
    const char *name = sc_input_name(reader->file);
    if (lost.places == 1)
        sc_fail(warning, "%s is damaged: %.2f s of its sound is lost at %.1f s", name, lost.total_s,
                lost.first_s);
    else if (lost.places > 1)
        sc_fail(warning,
                "%s is damaged: %.2f s of its sound is lost in %d places, the first at %.1f s",
                name, lost.total_s, lost.places, lost.first_s);
    return lost.places > 0;
}

double sc_sound_reader_progress(const sc_sound_reader *reader)
{
    if (reader->sndfile)
        return sc_sndfile_reader_progress(reader->sndfile);
    return reader->ffmpeg ? NAN : sc_input_progress(reader->file);
}
