// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sound/mp3_parts.h"

#include <math.h>
#include <string.h>

enum { HEAD_BYTES = 4, HIGHEST_BIT_RATE = 14, XING_HAS_COUNT = 1 };

/// Other data looks like this many frames in a row less than once in a terabyte.
enum { FRAMES_TO_BELIEVE = 4 };

typedef struct {
    int bytes; ///< 0 if there is no frame
    int rate_hz, samples;
    bool mono;
    int side_bytes; ///< between the head and the sound, or a Xing tag
} frame;

static frame parse_head(const uint8_t *head)
{
    static const int kilobits[2][16] = {
        {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
        {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}};
    static const int rates_hz[4][4] = {
        {11025, 12000, 8000}, {0}, {22050, 24000, 16000}, {44100, 48000, 32000}};
    if (!head || head[0] != 0xFF || (head[1] & 0xE6) != 0xE2) // the sync word, and Layer III
        return (frame){0};
    const int version = head[1] >> 3 & 3;
    const bool mpeg1 = version == 3, mono = head[3] >> 6 == 3;
    const int rate_hz = rates_hz[version][head[2] >> 2 & 3], samples = mpeg1 ? 1152 : 576;
    const int bit_rate = 1000 * kilobits[mpeg1][head[2] >> 4];
    if (!rate_hz || !bit_rate)
        return (frame){0};
    return (frame){samples / 8 * bit_rate / rate_hz + (head[2] >> 1 & 1), rate_hz, samples, mono,
                   mpeg1 ? (mono ? 17 : 32) : (mono ? 9 : 17)};
}

static frame frame_at(sc_file_window *file, int64_t offset)
{
    return parse_head(sc_file_window_at(file, offset, HEAD_BYTES));
}

static bool alike(frame one, frame other)
{
    return one.bytes && one.rate_hz == other.rate_hz && one.mono == other.mono;
}

static bool frames_start(sc_file_window *file, int64_t offset)
{
    const frame first = frame_at(file, offset);
    for (int count = 0; count < FRAMES_TO_BELIEVE; count++) {
        const frame next = frame_at(file, offset);
        if (!alike(next, first))
            return false;
        offset += next.bytes;
    }
    return true;
}

/// A file's first frame may be a Xing tag, with the number of the others. -1 if this is no tag.
static int64_t stated_frames(sc_file_window *file, int64_t offset, frame head)
{
    const uint8_t *tag = sc_file_window_at(file, offset + HEAD_BYTES + head.side_bytes, 12);
    if (!tag || (memcmp(tag, "Xing", 4) != 0 && memcmp(tag, "Info", 4) != 0))
        return -1;
    return tag[7] & XING_HAS_COUNT ? (int64_t)tag[8] << 24 | tag[9] << 16 | tag[10] << 8 | tag[11]
                                   : 0;
}

/// An empty frame like the one at `head`, with a Xing tag that gives the count.
static size_t make_tag(const uint8_t *head, int64_t frames, uint8_t *bytes)
{
    const uint8_t plain[HEAD_BYTES] = {head[0], head[1] | 1, // no checksum
                                       HIGHEST_BIT_RATE << 4 | (head[2] & 0x0C), head[3]};
    const uint8_t tag[12] = {'X',
                             'i',
                             'n',
                             'g',
                             0,
                             0,
                             0,
                             XING_HAS_COUNT,
                             (uint8_t)(frames >> 24),
                             (uint8_t)(frames >> 16),
                             (uint8_t)(frames >> 8),
                             (uint8_t)frames};
    const frame made = parse_head(plain);
    memcpy(bytes, plain, sizeof plain);
    memcpy(bytes + HEAD_BYTES + made.side_bytes, tag, sizeof tag);
    return (size_t)made.bytes;
}

int64_t sc_past_id3(sc_file_window *file, int64_t offset)
{
    for (const uint8_t *tag; (tag = sc_file_window_at(file, offset, 10));) {
        if (memcmp(tag, "TAG", 3) == 0)
            offset += 128;
        else if (memcmp(tag, "ID3", 3) == 0 && tag[3] < 10 &&
                 (tag[6] | tag[7] | tag[8] | tag[9]) < 128)
            offset += 10 + (tag[6] << 21 | tag[7] << 14 | tag[8] << 7 | tag[9]) +
                      (tag[5] & 0x10 ? 10 : 0);
        else
            break;
    }
    return offset;
}

bool sc_mp3_recognised(sc_file_window *file, int64_t offset)
{
    // A tag may be followed by padding that it does not count.
    for (const uint8_t *byte; (byte = sc_file_window_at(file, offset, 1)) && *byte == 0;)
        offset++;
    return frames_start(file, offset);
}

bool sc_mp3_next_part(sc_mp3_parts *parts, sc_file_window *file, sc_sound_part *part)
{
    int64_t at = parts->next;
    bool joined = false;
    while (at < file->file_bytes && !frames_start(file, at)) {
        const int64_t past = sc_past_id3(file, at);
        joined = joined || past > at;
        at = past > at ? past : at + 1;
    }
    if (at >= file->file_bytes)
        return false;
    const frame first = frame_at(file, at);
    const double frame_s = (double)first.samples / first.rate_hz;
    const int64_t stated = stated_frames(file, at, first),
                  sound = at + (stated < 0 ? 0 : first.bytes);
    *part = (sc_sound_part){.body = {at, sound}};
    // Frames carry no time, so the length of a hole can only be judged from its size.
    part->after_hole = !joined && stated < 0 && parts->bytes_per_s > 0;
    const double lost_frames =
        part->after_hole ? round((double)(at - parts->next) / parts->bytes_per_s / frame_s) : 0;

    int64_t frames = 0;
    for (frame next; next = frame_at(file, part->body.end),
                     alike(next, first) && stated_frames(file, part->body.end, next) < 0;
         frames++)
        part->body.end += next.bytes;
    parts->next = part->body.end;
    parts->bytes_per_s =
        frames > 0 ? (double)(part->body.end - sound) / ((double)frames * frame_s) : 0;
    part->span_s = ((double)frames + lost_frames) * frame_s;
    const uint8_t *head = sc_file_window_at(file, at, HEAD_BYTES);
    if (stated != frames && head) {
        part->prefix_bytes = make_tag(head, frames, part->prefix);
        part->body.begin = sound;
    }
    part->body.end = part->body.end < file->file_bytes ? part->body.end : file->file_bytes;
    return true;
}
