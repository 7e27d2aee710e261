// SPDX-License-Identifier: GPL-3.0-or-later
#include "equipment/scan_memory.h"

#include "base/number.h"
#include "sstv/planes.h"

static int white_code(const sc_scan_memory *memory)
{
    return (1 << memory->size.bits) - 1;
}

/// `level` is 0 for black and 1 for white.
static uint8_t quantise(const sc_scan_memory *memory, double level)
{
    return (uint8_t)sc_byte(sc_clampf((float)level, 0, 1) * (float)white_code(memory));
}

/// Between the centres of a row's pixels.
static double interpolate(const float *levels, int count, double place)
{
    const float inside = sc_clampf((float)place - 0.5f, 0, (float)count - 1);
    const int left = (int)inside, right = sc_min(left + 1, count - 1);
    return levels[left] + (inside - (float)left) * (levels[right] - levels[left]);
}

void sc_scan_memory_write(sc_scan_memory *memory, int line, const sc_pixel *row, int count,
                          double stretch, sc_video_gain gain)
{
    float levels[SC_MAX_SIDE];
    sc_sstv_pixels_to_plane(SC_SSTV_L, SC_SSTV_FULL_RANGE, row, (size_t)count, levels);
    for (int x = 0; x < memory->size.pixels; x++) {
        const double place = (x + 0.5) * count / (memory->size.pixels * stretch);
        const double level = place < count ? interpolate(levels, count, place) / 255 : 0;
        memory->codes[line][x] =
            quantise(memory, 0.5 + gain.contrast * (level - 0.5) + gain.brightness);
    }
}

void sc_scan_memory_write_grey_scale(sc_scan_memory *memory, int first_line)
{
    for (int line = first_line; line < memory->size.lines; line++)
        for (int x = 0; x < memory->size.pixels; x++) {
            const int bar = 4 * x / memory->size.pixels;
            memory->codes[line][x] = quantise(memory, bar / 3.0);
        }
}

void sc_scan_memory_read(const sc_scan_memory *memory, int line, bool reverse, int repeats,
                         sc_pixel *row)
{
    const int white = white_code(memory);
    for (int x = 0; x < memory->size.pixels; x++) {
        const int code = reverse ? white - memory->codes[line][x] : memory->codes[line][x];
        const uint8_t grey = (uint8_t)((255 * code + white / 2) / white);
        for (int repeat = 0; repeat < repeats; repeat++)
            *row++ = (sc_pixel){grey, grey, grey, 255};
    }
}

/// The cell of `from` cells that lies under the middle of one of `to` cells.
static int nearest(int cell, int to, int from)
{
    return (2 * cell + 1) * from / (2 * to);
}

void sc_scan_memory_copy(sc_scan_memory *memory, const sc_scan_memory *from)
{
    const sc_scan_memory_size to = memory->size;
    for (int line = 0; line < to.lines; line++) {
        const uint8_t *codes = from->codes[nearest(line, to.lines, from->size.lines)];
        for (int x = 0; x < to.pixels; x++)
            memory->codes[line][x] = quantise(
                memory, (double)codes[nearest(x, to.pixels, from->size.pixels)] / white_code(from));
    }
}
