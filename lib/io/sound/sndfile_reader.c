// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/sndfile_reader.h"

#include "base/choice.h"
#include "io/sound/parts.h"

#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/// The first step past damage, which is under the length of a usual FLAC frame.
enum { FIRST_STEP_FRAMES = 1024 };

/// A longer hole is past the end of the file, or is not worth the wait: no picture outlasts it.
static const double longest_hole_s = 600;

struct sc_sndfile_reader {
    sc_input *input;
    int descriptor;
    int64_t file_bytes;
    sc_sound_parts *parts;
    sc_sound_part part;
    sf_count_t offset; ///< in the part's prefix and bytes
    SNDFILE *sndfile;  ///< NULL between parts
    SF_INFO info;
    sf_count_t frame;   ///< of the part, that libsndfile gives next
    sf_count_t silence; ///< frames to give before that
    double time_s;      ///< of the next frame to be given
    double unread_s;    ///< of parts between holes that were too short to open
    sc_sound_losses losses;
};

static sf_count_t part_length(void *context)
{
    const sc_sound_part *part = &((const sc_sndfile_reader *)context)->part;
    return (sf_count_t)part->prefix_bytes + part->headers.end - part->headers.begin +
           part->body.end - part->body.begin;
}

static sf_count_t part_tell(void *context)
{
    return ((const sc_sndfile_reader *)context)->offset;
}

static sf_count_t part_seek(sf_count_t offset, int whence, void *context)
{
    sc_sndfile_reader *reader = context;
    const sf_count_t from = whence == SEEK_CUR   ? reader->offset
                            : whence == SEEK_END ? part_length(reader)
                                                 : 0;
    if (offset < -from || offset > INT64_MAX / 2 - from)
        return -1;
    return reader->offset = from + offset;
}

static sf_count_t part_read(void *bytes, sf_count_t size, void *context)
{
    sc_sndfile_reader *reader = context;
    const sc_sound_part *part = &reader->part;
    const sc_byte_range ranges[] = {{0, (int64_t)part->prefix_bytes}, part->headers, part->body};
    sf_count_t done = 0, skip = reader->offset;
    for (size_t i = 0; i < SC_COUNT(ranges); i++) {
        const sf_count_t from = ranges[i].begin + skip, left = ranges[i].end - from;
        const sf_count_t count = left < size - done ? left : size - done;
        skip = left < 0 ? -left : 0;
        if (count <= 0)
            continue;
        if (i == 0) {
            memcpy(bytes, part->prefix + from, (size_t)count);
        } else if (pread(reader->descriptor, (char *)bytes + done, (size_t)count, from) != count) {
            sc_input_spoil(reader->input, "the disk cannot read a part of it");
            break;
        }
        done += count;
    }
    reader->offset += done;
    return done;
}

static void close_part(sc_sndfile_reader *reader)
{
    if (reader->sndfile)
        sf_close(reader->sndfile);
    reader->sndfile = NULL;
}

/// A decoder that has met damage cannot be trusted to seek, so each try starts afresh.
static bool open_at(sc_sndfile_reader *reader, sf_count_t frame)
{
    close_part(reader);
    SF_VIRTUAL_IO access = {part_length, part_seek, part_read, NULL, part_tell};
    SF_INFO info = {0};
    reader->offset = 0;
    reader->sndfile = sf_open_virtual(&access, SFM_READ, &info, reader);
    if (reader->sndfile && frame > 0 && sf_seek(reader->sndfile, frame, SEEK_SET) != frame)
        close_part(reader);
    if (reader->sndfile) {
        reader->info = info;
        reader->frame = frame;
    }
    return reader->sndfile != NULL;
}

static sf_count_t frames_in(const sc_sndfile_reader *reader, double seconds)
{
    return llround(fmin(seconds * reader->info.samplerate, 1e18));
}

static void lose(sc_sndfile_reader *reader, double seconds)
{
    if (reader->losses.places++ == 0)
        reader->losses.first_s = reader->time_s;
    reader->losses.total_s += seconds;
    reader->silence = frames_in(reader, fmin(seconds, longest_hole_s));
}

/// Goes on from the first frame past the damage that can be read, found in ever longer steps.
static void resume(sc_sndfile_reader *reader)
{
    const sf_count_t stopped = reader->frame, most = frames_in(reader, longest_hole_s);
    for (sf_count_t step = 1; step < most && stopped + step < reader->info.frames;
         step += FIRST_STEP_FRAMES + step / 4)
        if (open_at(reader, stopped + step)) {
            lose(reader, (double)(reader->frame - stopped) / reader->info.samplerate);
            return;
        }
    close_part(reader);
    if (reader->info.frames < SF_COUNT_MAX)
        lose(reader, (double)(reader->info.frames - stopped) / reader->info.samplerate);
    reader->silence = 0;
}

static bool next_part(sc_sndfile_reader *reader)
{
    if (!sc_sound_parts_next(reader->parts, &reader->part))
        return false;
    const bool opened = open_at(reader, 0);
    if (reader->part.after_hole) {
        reader->unread_s += reader->part.span_s;
        if (!opened)
            return true;
        lose(reader,
             fmax(reader->unread_s - (double)reader->info.frames / reader->info.samplerate, 0));
    } else if (!opened) {
        sc_input_spoil(reader->input,
                       "it is several files joined, and one of them is damaged or needs ffmpeg");
    }
    reader->unread_s = 0;
    return true;
}

sc_sndfile_reader *sc_sndfile_reader_create(sc_input *input, int descriptor)
{
    sc_sndfile_reader *reader = sc_allocate(1, sizeof *reader, NULL);
    if (!reader)
        return NULL;
    reader->input = input;
    reader->descriptor = descriptor;
    reader->file_bytes = lseek(descriptor, 0, SEEK_END);
    reader->parts = sc_sound_parts_create(descriptor, NULL);
    if (reader->parts && sc_sound_parts_next(reader->parts, &reader->part) && open_at(reader, 0))
        return reader;
    sc_sndfile_reader_destroy(reader);
    return NULL;
}

void sc_sndfile_reader_destroy(sc_sndfile_reader *reader)
{
    if (!reader)
        return;
    close_part(reader);
    sc_sound_parts_destroy(reader->parts);
    free(reader);
}

sc_sound_format sc_sndfile_reader_format(const sc_sndfile_reader *reader)
{
    return (sc_sound_format){reader->info.samplerate, reader->info.channels};
}

static sf_count_t read_part(sc_sndfile_reader *reader, float *samples, sf_count_t room)
{
    if (reader->silence > 0) {
        const sf_count_t count = reader->silence < room ? reader->silence : room;
        memset(samples, 0, (size_t)(count * reader->info.channels) * sizeof *samples);
        reader->silence -= count;
        return count;
    }
    const sf_count_t got = sf_readf_float(reader->sndfile, samples, room);
    reader->frame += got > 0 ? got : 0;
    // Only FLAC tells of damage as it is met. At other holes the part ends.
    const bool flac = (reader->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    const bool early = got <= 0 && reader->info.frames < SF_COUNT_MAX;
    if (flac && reader->frame < reader->info.frames && (early || sf_error(reader->sndfile)))
        resume(reader);
    else if (got <= 0)
        close_part(reader);
    return got > 0 ? got : 0;
}

size_t sc_sndfile_reader_read(sc_sndfile_reader *reader, float *samples, size_t room)
{
    sf_count_t count = 0;
    while (count == 0 && (reader->sndfile || next_part(reader)))
        if (reader->sndfile)
            count = read_part(reader, samples, (sf_count_t)room / reader->info.channels);
    reader->time_s += (double)count / reader->info.samplerate;
    return (size_t)count;
}

sc_sound_losses sc_sndfile_reader_losses(const sc_sndfile_reader *reader)
{
    return reader->losses;
}

double sc_sndfile_reader_progress(const sc_sndfile_reader *reader)
{
    return fmin((double)(reader->part.body.begin + reader->offset) / (double)reader->file_bytes, 1);
}
