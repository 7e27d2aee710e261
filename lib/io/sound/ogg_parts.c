// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/ogg_parts.h"

#include <string.h>

enum { HEAD_BYTES = 27, CHECKSUM_AT = 22, FIRST_PAGE = 2, OPUS_GRANULE_HZ = 48000 };

typedef struct {
    int64_t begin, end; ///< both the end of the file if there is no page
    bool first;
    uint32_t serial, number;
    int64_t granule;   ///< the time at its end; 0 for a header, and -1 if no packet ends in it
    double granule_hz; ///< if it is the first page of Vorbis or Opus
} page;

static uint32_t word_at(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static void tabulate_checksums(uint32_t *table)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] << 1 ^ (table[byte] >> 31 ? 0x04C11DB7 : 0);
    }
}

/// The page's bytes, if it is whole and its checksum is right.
static const uint8_t *sound_page(const sc_ogg_parts *parts, sc_file_window *file, int64_t at,
                                 size_t *size)
{
    const uint8_t *bytes = sc_file_window_at(file, at, HEAD_BYTES);
    const size_t segments = bytes ? bytes[HEAD_BYTES - 1] : 0;
    *size = HEAD_BYTES + segments;
    bytes = sc_file_window_at(file, at, *size);
    for (size_t i = 0; bytes && i < segments; i++)
        *size += bytes[HEAD_BYTES + i];
    bytes = sc_file_window_at(file, at, *size);
    uint32_t sum = 0;
    for (size_t i = 0; bytes && i < *size; i++)
        sum = sum << 8 ^ parts->checksums[sum >> 24 ^ (i - CHECKSUM_AT < 4 ? 0 : bytes[i])];
    return bytes && sum == word_at(bytes + CHECKSUM_AT) ? bytes : NULL;
}

static page next_page(const sc_ogg_parts *parts, sc_file_window *file, int64_t at)
{
    for (; (at = sc_file_window_find(file, at, "OggS")) < file->file_bytes; at++) {
        size_t size;
        const uint8_t *bytes = sound_page(parts, file, at, &size);
        if (!bytes)
            continue;
        const uint8_t *body = bytes + HEAD_BYTES + bytes[HEAD_BYTES - 1];
        const bool named = bytes + size >= body + 16;
        return (page){at,
                      at + (int64_t)size,
                      bytes[5] & FIRST_PAGE,
                      word_at(bytes + 14),
                      word_at(bytes + 18),
                      (int64_t)((uint64_t)word_at(bytes + 10) << 32 | word_at(bytes + 6)),
                      named && memcmp(body, "OpusHead", 8) == 0   ? OPUS_GRANULE_HZ
                      : named && memcmp(body, "\1vorbis", 7) == 0 ? word_at(body + 12)
                                                                  : 0};
    }
    return (page){.begin = at, .end = at};
}

/// A stream starts with a first page for each of its tracks, and then their other headers.
static page pass_headers(sc_ogg_parts *parts, sc_file_window *file, page at)
{
    parts->serial = at.serial;
    parts->granule_hz = at.granule_hz;
    parts->granule = 0;
    parts->headers = (sc_byte_range){at.begin, at.end};
    for (bool firsts = true; at = next_page(parts, file, at.end), at.begin < at.end;) {
        if (at.granule > 0 || (at.first && !firsts))
            break;
        firsts = at.first;
        parts->headers.end = at.end;
    }
    return at;
}

bool sc_ogg_next_part(sc_ogg_parts *parts, sc_file_window *file, sc_sound_part *part)
{
    if (!parts->checksums[1])
        tabulate_checksums(parts->checksums);
    page at = next_page(parts, file, parts->next);
    if (at.begin == at.end)
        return false;
    const bool resumed = !at.first && parts->next > 0;
    if (!resumed)
        at = pass_headers(parts, file, at);
    *part = (sc_sound_part){
        .headers = parts->headers, .body = {at.begin, at.begin}, .after_hole = resumed};
    const int64_t first_granule = parts->granule;
    int64_t number = -1;
    for (; at.begin < at.end && !at.first; at = next_page(parts, file, at.end)) {
        if (at.serial == parts->serial && parts->granule_hz > 0) {
            if (number >= 0 && at.number != number + 1)
                break;
            number = at.number;
            parts->granule = at.granule > parts->granule ? at.granule : parts->granule;
        }
        part->body.end = at.end;
    }
    parts->next = at.begin;
    if (resumed && parts->granule_hz > 0)
        part->span_s = (double)(parts->granule - first_granule) / parts->granule_hz;
    return true;
}
