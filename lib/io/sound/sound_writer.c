// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/sound_writer.h"

#include "base/choice.h"
#include "io/output.h"

#include <math.h>
#include <sndfile.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *extension;
    int format;
} formats[] = {
    {".wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
    {".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
    {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

struct sc_sound_writer {
    char *path;
    sc_output *output;
    SNDFILE *sndfile;
};

/// libsndfile writes no WAV to a pipe, as it could not go back to fill in the lengths.
static bool write_endless_header(sc_output *output, uint32_t rate_hz, sc_error *error)
{
    uint8_t header[44] = "RIFF\xFF\xFF\xFF\xFFWAVEfmt \x10\0\0\0\1\0\1\0"
                         "rate"
                         "byte"
                         "\2\0\x10\0"
                         "data\xFF\xFF\xFF\xFF";
    const uint32_t rates[] = {rate_hz, 2 * rate_hz};
    memcpy(header + 24, rates, sizeof rates);
    return sc_output_write(output, header, sizeof header, error);
}

static bool start(sc_sound_writer *writer, double rate_hz, sc_error *error)
{
    if (!sc_check_range("the sample rate", rate_hz, 1, 1e9, "Hz", error))
        return false;
    if (rate_hz != floor(rate_hz))
        return sc_fail(error, "a sound file's rate is a whole number, not %.10g Hz", rate_hz);
    const char *dot = strrchr(writer->path, '.');
    const int index =
        dot && !strchr(dot, '/') ? SC_CHOOSE("sound file type", dot, formats, error) : 0;
    writer->output = index < 0 ? NULL : sc_output_open(writer->path, error);
    if (!writer->output)
        return false;
    const int descriptor = sc_output_descriptor(writer->output);
    SF_INFO info = {.samplerate = (int)rate_hz, .channels = 1, .format = formats[index].format};
    if (index == 0 && lseek(descriptor, 0, SEEK_CUR) < 0) {
        info.format = SF_FORMAT_RAW | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE;
        if (!write_endless_header(writer->output, (uint32_t)rate_hz, error))
            return false;
    }
    writer->sndfile = sf_open_fd(dup(descriptor), SFM_WRITE, &info, SF_TRUE);
    if (!writer->sndfile)
        return sc_fail(error, "cannot write '%s': %s", writer->path, sf_strerror(NULL));
    sf_command(writer->sndfile, SFC_SET_CLIPPING, NULL, SF_TRUE);
    return true;
}

sc_sound_writer *sc_sound_writer_open(const char *path, double rate_hz, sc_error *error)
{
    sc_sound_writer *writer = sc_allocate(1, sizeof *writer, error);
    if (!writer)
        return NULL;
    writer->path = sc_copy_text(path, error);
    if (writer->path && start(writer, rate_hz, error))
        return writer;
    sc_sound_writer_close(writer);
    return NULL;
}

void sc_sound_writer_close(sc_sound_writer *writer)
{
    if (!writer)
        return;
    if (writer->sndfile)
        sf_close(writer->sndfile);
    sc_output_close(writer->output);
    free(writer->path);
    free(writer);
}

bool sc_sound_writer_write(sc_sound_writer *writer, const float *samples, size_t count,
                           sc_error *error)
{
    const bool written =
        sf_write_float(writer->sndfile, samples, (sf_count_t)count) == (sf_count_t)count;
    return (written && sf_error(writer->sndfile) == SF_ERR_NO_ERROR) ||
           sc_fail(error, "cannot write '%s': %s", writer->path, sf_strerror(writer->sndfile));
}

bool sc_sound_writer_finish(sc_sound_writer *writer, sc_error *error)
{
    const int fault = sf_close(writer->sndfile);
    writer->sndfile = NULL;
    if (fault)
        return sc_fail(error, "cannot write '%s': %s", writer->path, sf_error_number(fault));
    return sc_output_publish(writer->output, error);
}
