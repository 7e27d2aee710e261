// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/parts.h"

#include "io/sound/mp3_parts.h"
#include "io/sound/ogg_parts.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef enum { OTHER, MP3, OGG, FLAC } container;

struct sc_sound_parts {
    sc_file_window file;
    container kind;
    sc_mp3_parts mp3;
    sc_ogg_parts ogg;
    int64_t next; ///< of any other kind
};

static bool has(sc_file_window *file, int64_t offset, const char *magic)
{
    const uint8_t *bytes = sc_file_window_at(file, offset, strlen(magic));
    return bytes && memcmp(bytes, magic, strlen(magic)) == 0;
}

sc_sound_parts *sc_sound_parts_create(int descriptor, sc_error *error)
{
    sc_sound_parts *parts = sc_allocate(1, sizeof *parts, error);
    if (!parts)
        return NULL;
    struct stat status;
    sc_file_window *file = &parts->file;
    file->descriptor = descriptor;
    file->file_bytes = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    const int64_t start = sc_past_id3(file, 0);
    parts->kind = has(file, start, "OggS")         ? OGG
                  : has(file, start, "fLaC")       ? FLAC
                  : sc_mp3_recognised(file, start) ? MP3
                                                   : OTHER;
    parts->next = parts->kind == FLAC ? start : 0;
    return parts;
}

void sc_sound_parts_destroy(sc_sound_parts *parts)
{
    free(parts);
}

/// A FLAC file starts with its name and the head of a STREAMINFO block, which has 34 bytes.
static int64_t next_flac(sc_file_window *file, int64_t at)
{
    for (; (at = sc_file_window_find(file, at, "fLaC")) < file->file_bytes; at++) {
        const uint8_t *head = sc_file_window_at(file, at + 4, 4);
        if (head && (head[0] & 0x7F) == 0 && head[1] == 0 && head[2] == 0 && head[3] == 34)
            break;
    }
    return at;
}

/// The end of the file, unless another AIFF file follows one at `at`.
static int64_t next_aiff(sc_file_window *file, int64_t at)
{
    const uint8_t *size = has(file, at, "FORM") ? sc_file_window_at(file, at + 4, 4) : NULL;
    if (size)
        at += 8 + ((int64_t)size[0] << 24 | size[1] << 16 | size[2] << 8 | size[3]);
    return size && has(file, at, "FORM") ? at : file->file_bytes;
}

bool sc_sound_parts_next(sc_sound_parts *parts, sc_sound_part *part)
{
    if (parts->kind == MP3)
        return sc_mp3_next_part(&parts->mp3, &parts->file, part);
    if (parts->kind == OGG)
        return sc_ogg_next_part(&parts->ogg, &parts->file, part);
    const int64_t begin = parts->next;
    parts->next =
        parts->kind == FLAC ? next_flac(&parts->file, begin + 1) : next_aiff(&parts->file, begin);
    *part = (sc_sound_part){.body = {begin, parts->next}};
    return begin < parts->next;
}
