// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pages/intel_hex.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DATA, END_OF_FILE, SEGMENT_BASE, SEGMENT_START, LINEAR_BASE, LINEAR_START };

/// Around its data, a record has a count, two bytes of address, a type and a checksum.
enum { HEAD_BYTES = 4, FRAME_BYTES = 5, BYTES_A_LINE = 16 };

typedef struct {
    int count, address, type;
    uint8_t bytes[FRAME_BYTES + UINT8_MAX];
} record;

static ptrdiff_t leading_digits(const char *start, const char *end)
{
    const char *at = start;
    while (at < end && isxdigit((unsigned char)*at))
        at++;
    return at - start;
}

static uint8_t byte_at(const char *digits)
{
    return (uint8_t)strtoul((const char[]){digits[0], digits[1], '\0'}, NULL, 16);
}

bool sc_hex_recognise(const sc_text_lines *lines)
{
    for (sc_text_line line = {0}; sc_text_lines_next(lines, &line);) {
        const sc_text_line text = sc_text_line_trimmed(line);
        if (text.start < text.end)
            return *text.start == ':' && leading_digits(text.start + 1, text.end) >= 2 * HEAD_BYTES;
    }
    return false;
}

static uint8_t checksum(const uint8_t *bytes, size_t count)
{
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += bytes[i];
    return (uint8_t)-sum;
}

static bool parse_record(sc_text_line line, record *parsed, sc_error *error)
{
    const char *digits = line.start + 1;
    const ptrdiff_t length = line.end - digits;
    if (*line.start != ':' || leading_digits(digits, line.end) != length || length < 2)
        return sc_fail(error, "line %d is not a HEX record: a colon, then pairs of hex digits",
                       line.number);
    parsed->count = byte_at(digits);
    const int size = parsed->count + FRAME_BYTES;
    if (length != 2 * size)
        return sc_fail(error, "line %d has %td hex digits, but its count calls for %d", line.number,
                       length, 2 * size);
    for (int i = 0; i < size; i++)
        parsed->bytes[i] = byte_at(digits + 2 * i);
    const uint8_t expected = checksum(parsed->bytes, size - 1);
    if (parsed->bytes[size - 1] != expected)
        return sc_fail(error, "line %d has a bad checksum: %02X, where its bytes call for %02X",
                       line.number, parsed->bytes[size - 1], expected);
    parsed->address = parsed->bytes[1] << 8 | parsed->bytes[2];
    parsed->type = parsed->bytes[3];
    const bool is_base = parsed->type == SEGMENT_BASE || parsed->type == LINEAR_BASE;
    if (parsed->type > LINEAR_START || (is_base && parsed->count != 2))
        return sc_fail(error, "line %d is no kind of HEX record: it has type %02X and %d bytes",
                       line.number, parsed->type, parsed->count);
    return true;
}

bool sc_hex_parse(const sc_text_lines *lines, uint8_t *memory, size_t capacity, size_t *size,
                  sc_error *error)
{
    uint64_t base = 0;
    sc_text_line line = {0};
    for (*size = 0; sc_text_lines_next(lines, &line);) {
        const sc_text_line text = sc_text_line_trimmed(line);
        record next = {0};
        if (text.start == text.end)
            continue;
        if (!parse_record(text, &next, error))
            return false;
        const uint8_t *data = next.bytes + HEAD_BYTES;
        if (next.type == END_OF_FILE)
            return true;
        if (next.type == SEGMENT_BASE || next.type == LINEAR_BASE)
            base = (uint64_t)(data[0] << 8 | data[1]) << (next.type == LINEAR_BASE ? 16 : 4);
        if (next.type != DATA || next.count == 0)
            continue;
        const uint64_t end = base + next.address + next.count;
        if (end > capacity)
            return sc_fail(error, "line %d reaches address %llX; the highest allowed is %zX",
                           line.number, (unsigned long long)end - 1, capacity - 1);
        memcpy(memory + base + next.address, data, next.count);
        *size = end > *size ? end : *size;
    }
    return sc_fail(error, "it is cut short: no end-of-file record follows line %d", line.number);
}

static bool write_record(int type, size_t address, const uint8_t *data, size_t count,
                         sc_output *output, sc_error *error)
{
    uint8_t bytes[FRAME_BYTES + BYTES_A_LINE] = {count, address >> 8, address & 0xFF, type};
    memcpy(bytes + HEAD_BYTES, data, count);
    bytes[HEAD_BYTES + count] = checksum(bytes, HEAD_BYTES + count);
    char line[2 * sizeof bytes + sizeof ":\r\n"] = ":", *end = line + 1;
    for (size_t i = 0; i < count + FRAME_BYTES; i++)
        end += sprintf(end, "%02X", bytes[i]);
    end = stpcpy(end, "\r\n"); // old programmers want both
    return sc_output_write(output, line, end - line, error);
}

bool sc_hex_write(const uint8_t *memory, size_t size, sc_output *output, sc_error *error)
{
    for (size_t at = 0; at < size; at += BYTES_A_LINE) {
        const size_t count = size - at < BYTES_A_LINE ? size - at : BYTES_A_LINE;
        if (!write_record(DATA, at, memory + at, count, output, error))
            return false;
    }
    return write_record(END_OF_FILE, 0, memory, 0, output, error);
}
