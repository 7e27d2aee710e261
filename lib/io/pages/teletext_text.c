// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pages/teletext_text.h"

#include "base/choice.h"
#include "base/utf8.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { ESCAPE = 0x1B, TAB_STOP = 8, LAST_PACKET = 31 };

/// In a .tti row this stands for double height, whose own code is a carriage return.
enum { TTI_DOUBLE_HEIGHT = 0x10 };

typedef struct {
    uint32_t character;
    uint8_t code;
} spelling;

/// The characters of the English set that are not ASCII, and what word processors put for ASCII.
static const spelling beyond_ascii[] = {
    {u'£', 0x23}, {u'←', 0x5B},  {u'½', 0x5C},  {u'→', 0x5D}, {u'↑', 0x5E}, {u'—', 0x60},
    {u'―', 0x60}, {u'¼', 0x7B},  {u'‖', 0x7C},  {u'¾', 0x7D}, {u'÷', 0x7E}, {u'■', 0x7F},
    {u'█', 0x7F}, {u'‘', '\''},  {u'’', '\''},  {u'“', '"'},  {u'”', '"'},  {u'–', '-'},
    {u'−', '-'},  {0x00A0, ' '}, {0x202F, ' '},
};

/// The set has other characters at these codes, so plain text gets the nearest that it does have.
static const spelling displaced_ascii[] = {
    {'#', 0x5F}, {'_', 0x60}, {'[', '('},  {']', ')'}, {'{', '('},
    {'}', ')'},  {'\\', '/'}, {'`', '\''}, {'~', '-'},
};

static int spell(const spelling *table, size_t count, uint32_t character, int otherwise)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].character == character)
            return table[i].code;
    return otherwise;
}

typedef struct {
    sc_text_line line; ///< what is left of it
    bool plain;
    bool bytes;  ///< not UTF-8: an editor has set bit 7 of the codes
    bool mosaic; ///< a mosaic colour is in force
    int column;
} row_reader;

static bool is_utf8(sc_text_line line)
{
    while (line.start < line.end)
        if (sc_utf8_next(&line.start, line.end) == SC_NOT_UTF8)
            return false;
    return true;
}

/// The next code, or -1.
static int read_code(row_reader *reader, sc_error *error)
{
    sc_text_line *line = &reader->line;
    const char *start = line->start;
    const uint32_t character =
        reader->bytes ? (uint8_t)*line->start++ : sc_utf8_next(&line->start, line->end);
    if (character == ESCAPE && line->start < line->end && *line->start >= '@' &&
        *line->start <= '_')
        return *line->start++ - '@';
    if (character == TTI_DOUBLE_HEIGHT && !reader->plain)
        return SC_TELETEXT_DOUBLE_HEIGHT;
    if (reader->plain && character < ' ') {
        sc_fail(error,
                "line %d has the control character %02X; write a teletext code as an escape and "
                "a letter from @ to _",
                line->number, character);
        return -1;
    }
    if (reader->plain && !reader->mosaic && character < 0x80)
        return spell(displaced_ascii, SC_COUNT(displaced_ascii), character, (int)character);
    if (reader->bytes || character < 0xA0)
        return (int)(character & 0x7F);
    const int code = spell(beyond_ascii, SC_COUNT(beyond_ascii), character, -1);
    if (code < 0)
        sc_fail(error, "line %d has '%.*s' (U+%04X), which is not in the English teletext set",
                line->number, (int)(line->start - start), start, character);
    return code;
}

/// A terminal's colour, such as ESC [32m, would pass for a teletext code and three letters.
static bool has_terminal_colour(sc_text_line line)
{
    for (const char *at = line.start; at + 2 < line.end; at++)
        if (at[0] == ESCAPE && at[1] == '[' && at[2 + strspn(at + 2, "0123456789;")] == 'm')
            return true;
    return false;
}

/// `row` starts as spaces. Spaces beyond its end do no harm. Editors of .tti files leave other
/// things there, which they do not show.
static bool read_row(sc_text_line line, bool plain, sc_teletext_carousel *carousel, uint8_t *row,
                     sc_error *error)
{
    row_reader reader = {.line = line, .plain = plain, .bytes = !is_utf8(line)};
    if (plain && reader.bytes)
        return sc_fail(error, "line %d is not UTF-8; save the text as UTF-8", line.number);
    if (has_terminal_colour(line))
        return sc_fail(error, "line %d has a terminal's colour codes, which are not teletext's",
                       line.number);
    while (reader.line.start < line.end) {
        if (plain && *reader.line.start == '\t') {
            reader.line.start++;
            reader.column += TAB_STOP - reader.column % TAB_STOP;
            continue;
        }
        if (!plain && reader.column == SC_TELETEXT_COLUMNS) {
            if (sc_text_line_trimmed(reader.line).start < line.end && carousel->long_rows++ == 0)
                carousel->first_long_line = line.number;
            break;
        }
        const int code = read_code(&reader, error);
        if (code < 0)
            return false;
        if (reader.column < SC_TELETEXT_COLUMNS)
            row[reader.column] = (uint8_t)code;
        else if (code != ' ')
            return sc_fail(error, "line %d is longer than a teletext row, which has %d characters",
                           line.number, SC_TELETEXT_COLUMNS);
        reader.column++;
        if (sc_teletext_colour_of((uint8_t)code))
            reader.mosaic = code & SC_TELETEXT_MOSAIC;
    }
    return true;
}

static void start_carousel(sc_teletext_carousel *carousel)
{
    carousel->count = 1;
    carousel->long_rows = carousel->first_long_line = 0;
    carousel->cycle_s = SC_TELETEXT_USUAL_CYCLE_S;
    memset(carousel->pages, ' ', sizeof carousel->pages);
}

bool sc_teletext_parse_plain(const sc_text_lines *lines, sc_teletext_carousel *carousel,
                             sc_error *error)
{
    start_carousel(carousel);
    for (sc_text_line line = {0}; sc_text_lines_next(lines, &line);) {
        if (sc_text_line_trimmed(line).start == line.end)
            continue;
        if (line.number > SC_TELETEXT_ROWS)
            return sc_fail(error, "line %d is below a teletext page, which has %d rows",
                           line.number, SC_TELETEXT_ROWS);
        if (!read_row(line, true, carousel, carousel->pages[0].rows[line.number - 1], error))
            return false;
    }
    return true;
}

/// If the line is this command, such as "OL,", takes that off its front.
static bool take_command(sc_text_line *line, const char *command)
{
    const char *start = sc_text_line_trimmed(*line).start;
    const size_t length = strlen(command);
    if ((size_t)(line->end - start) < length || strncasecmp(start, command, length) != 0)
        return false;
    line->start = start + length;
    return true;
}

/// A number of up to four digits, and the comma after it; or -1.
static int take_number(sc_text_line *line)
{
    const char *start = sc_text_line_trimmed(*line).start, *at = start;
    int number = 0;
    for (; at < line->end && at < start + 4 && isdigit((unsigned char)*at); at++)
        number = 10 * number + (*at - '0');
    if (at == start || (at < line->end && *at != ','))
        return -1;
    line->start = at + (at < line->end);
    return number;
}

bool sc_tti_recognise(const sc_text_lines *lines)
{
    for (sc_text_line line = {0}; sc_text_lines_next(lines, &line);) {
        sc_text_line rest = line;
        if ((take_command(&rest, "OL,") || take_command(&rest, "PN,")) && rest.start < rest.end &&
            isdigit((unsigned char)*rest.start))
            return true;
    }
    return false;
}

static bool read_tti_row(sc_text_line line, sc_teletext_carousel *carousel, sc_error *error)
{
    sc_teletext_page *page = &carousel->pages[carousel->count - 1];
    static const char header_filler[] = "XXXXXXXX"; // where a decoder shows the page's number
    const int row = take_number(&line);
    if (row < 0 || row > LAST_PACKET)
        return sc_fail(error, "line %d needs a row's number, from 0 to %d, after 'OL,'",
                       line.number, LAST_PACKET);
    if (row >= SC_TELETEXT_ROWS)
        return true; // links, and extras for later decoders
    memset(page->rows[row], ' ', SC_TELETEXT_COLUMNS);
    if (!read_row(line, false, carousel, page->rows[row], error))
        return false;
    if (row == 0 && memcmp(page->rows[0], header_filler, strlen(header_filler)) == 0)
        memset(page->rows[0], ' ', strlen(header_filler));
    return true;
}

bool sc_tti_parse(const sc_text_lines *lines, sc_teletext_carousel *carousel, sc_error *error)
{
    if (!sc_tti_recognise(lines))
        return sc_fail(error, "no line starts with 'PN,' or 'OL,', so it is not a .tti page");
    start_carousel(carousel);
    bool page_begun = false;
    for (sc_text_line line = {0}; sc_text_lines_next(lines, &line);) {
        sc_text_line rest = line;
        if (take_command(&rest, "PN,")) {
            if (page_begun && carousel->count == SC_TELETEXT_MAX_PAGES)
                return sc_fail(error, "line %d starts a page too many; the most is %d", line.number,
                               SC_TELETEXT_MAX_PAGES);
            carousel->count += page_begun;
            page_begun = true;
        } else if (take_command(&rest, "OL,")) {
            page_begun = true;
            if (!read_tti_row(rest, carousel, error))
                return false;
        } else if (take_command(&rest, "CT,")) {
            const int cycle = take_number(&rest);
            const bool counts_magazines = take_command(&rest, "C"); // which have no length here
            if (cycle > 0 && !counts_magazines)
                carousel->cycle_s = cycle;
        }
    }
    return true;
}
