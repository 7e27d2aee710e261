// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/parts.h"

#include "io/sound/container.h"
#include "io/sound/mp3_parts.h"
#include "io/sound/ogg_parts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FLAC_LAST_BLOCK = 0x80, STRIDE_BYTES = 4096 };

struct sc_sound_parts {
    sc_file_window file;
    sc_container kind;
    sc_mp3_parts mp3;
    sc_ogg_parts ogg;
    int64_t next; ///< the end of the last part, or the start of a file of another kind
};

static sc_container named_at(sc_file_window *file, int64_t at)
{
    return sc_container_named(sc_file_window_at(file, at, SC_CONTAINER_HEAD_BYTES),
                              SC_CONTAINER_HEAD_BYTES);
}

static sc_container container_at(sc_file_window *file, int64_t at)
{
    at = sc_past_id3(file, at);
    const sc_container named = named_at(file, at);
    return named ? named : sc_mp3_recognised(file, at) ? SC_CONTAINER_MP3 : SC_NO_CONTAINER;
}

static void notice_another_file(sc_sound_parts *parts)
{
    const sc_container kind = container_at(&parts->file, parts->next);
    if (!kind)
        return;
    parts->next = sc_past_id3(&parts->file, parts->next);
    if (kind != parts->kind) {
        parts->mp3 = (sc_mp3_parts){.next = parts->next};
        parts->ogg.next = parts->next;
    }
    parts->kind = kind;
}

sc_sound_parts *sc_sound_parts_create(int descriptor, sc_error *error)
{
    sc_sound_parts *parts = sc_allocate(1, sizeof *parts, error);
    if (!parts)
        return NULL;
    struct stat status;
    parts->file.descriptor = descriptor;
    parts->file.file_bytes = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    return parts;
}

void sc_sound_parts_destroy(sc_sound_parts *parts)
{
    free(parts);
}

/// Its blocks may keep the header of the WAV or AIFF file that it was made from.
static int64_t past_flac_metadata(sc_file_window *file, int64_t at)
{
    at += (int64_t)strlen("fLaC");
    for (const uint8_t *head; (head = sc_file_window_at(file, at, 4));) {
        at += 4 + (head[1] << 16 | head[2] << 8 | head[3]);
        if (head[0] & FLAC_LAST_BLOCK)
            break;
    }
    return at;
}

/// The next place that may hold a container's name or an ID3 tag, by its first two bytes.
static int64_t next_candidate(sc_file_window *file, int64_t at)
{
    static const uint8_t second[256] = {
        ['O'] = 'g', ['f'] = 'L', ['F'] = 'O', ['R'] = 'I', ['I'] = 'D'};
    for (const uint8_t *bytes; (bytes = sc_file_window_at(file, at, STRIDE_BYTES + 1));)
        for (int i = 0; i < STRIDE_BYTES; i++, at++)
            if (bytes[i + 1] == second[bytes[i]] && (bytes[i + 1] || !bytes[i]))
                return at;
    return at;
}

/// FLAC does not give its length in bytes, so it ends where another file's name stands. A bare MP3
/// is not looked for, as the code of a steady tone repeats and may pass for its frames.
static int64_t flac_end(sc_file_window *file, int64_t at)
{
    for (at = past_flac_metadata(file, at); (at = next_candidate(file, at)) < file->file_bytes;
         at++)
        if (named_at(file, at) || (sc_past_id3(file, at) > at && container_at(file, at)))
            return at;
    return file->file_bytes;
}

/// Where the length in its head says, if another file starts there.
static int64_t stated_end(sc_file_window *file, int64_t at, bool big_endian)
{
    const uint8_t *size = sc_file_window_at(file, at + 4, 4);
    int64_t end = at + 8;
    for (int i = 0; size && i < 4; i++)
        end += (int64_t)size[i] << 8 * (big_endian ? 3 - i : i);
    return size && container_at(file, end) ? end : file->file_bytes;
}

static bool next_whole_file(sc_sound_parts *parts, sc_sound_part *part)
{
    sc_file_window *file = &parts->file;
    const int64_t begin = parts->next;
    const int64_t end = parts->kind == SC_CONTAINER_FLAC   ? flac_end(file, begin)
                        : parts->kind == SC_CONTAINER_AIFF ? stated_end(file, begin, true)
                        : parts->kind == SC_CONTAINER_WAV  ? stated_end(file, begin, false)
                                                           : file->file_bytes;
    *part = (sc_sound_part){.body = {begin, end}};
    return begin < end;
}

bool sc_sound_parts_next(sc_sound_parts *parts, sc_sound_part *part)
{
    notice_another_file(parts);
    const bool found =
        parts->kind == SC_CONTAINER_MP3   ? sc_mp3_next_part(&parts->mp3, &parts->file, part)
        : parts->kind == SC_CONTAINER_OGG ? sc_ogg_next_part(&parts->ogg, &parts->file, part)
                                          : next_whole_file(parts, part);
    if (found)
        parts->next = part->body.end;
    return found;
}
