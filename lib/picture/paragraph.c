// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/paragraph.h"

#include "base/utf8.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r"

/// What a line cannot be broken inside.
typedef struct {
    const char *start, *end;
    double width_em;
    double gap_em; ///< the spaces before it
    bool ends_line;
} word;

/// Chinese and Japanese are written without spaces.
static bool may_break_before(uint32_t character)
{
    return (character >= 0x3040 && character <= 0x9FFF) ||
           (character >= 0x20000 && character <= 0x3FFFF);
}

static const char *end_of_word(const char *start)
{
    const char *space = start + strcspn(start, SPACES "\n"), *end = start;
    for (const char *next = start; end < space; end = next)
        if (may_break_before(sc_utf8_next(&next, space)) && end > start)
            break;
    return end;
}

static bool measure(sc_font *font, const char *start, const char *end, double *width_em,
                    sc_error *error)
{
    sc_text *text = sc_text_create(font, start, end - start, error);
    if (!text)
        return false;
    *width_em = sc_text_width_em(text);
    sc_text_destroy(text);
    return true;
}

/// The number of words, or -1. An empty line has one empty word.
static int split(sc_font *font, const char *utf8, word *words, sc_error *error)
{
    int count = 0;
    for (const char *at = utf8; *at; count++) {
        word *next = &words[count];
        next->start = at + strspn(at, SPACES);
        next->end = end_of_word(next->start);
        if (!measure(font, at, next->start, &next->gap_em, error) ||
            !measure(font, next->start, next->end, &next->width_em, error))
            return -1;
        const char *after = next->end + strspn(next->end, SPACES);
        next->ends_line = *after == '\n' || !*after;
        at = next->ends_line ? after + (*after == '\n') : next->end;
    }
    return count;
}

/// The last word of the line that starts with `first`.
static const word *fill_line(const word *first, double width_em)
{
    const word *last = first;
    for (double used = first->width_em; !last->ends_line; last++) {
        used += last[1].gap_em + last[1].width_em;
        if (used > width_em)
            break;
    }
    return last;
}

static int count_lines(const word *words, int count, double width_em)
{
    int lines = 0;
    for (const word *first = words; first < words + count; first = fill_line(first, width_em) + 1)
        lines++;
    return lines;
}

static double fitting_scale(const word *words, int count, double width_em, double height_em)
{
    double scale = 1;
    for (int i = 0; i < count; i++)
        if (scale * words[i].width_em > width_em)
            scale = width_em / words[i].width_em;
    const double step = 0.95; // smaller type wraps differently, so the size is found by trial
    while (scale * SC_TV_LINE_PITCH_EM * count_lines(words, count, width_em / scale) > height_em)
        scale *= step;
    return scale;
}

static bool lay_out(sc_paragraph *paragraph, sc_font *font, const word *words, int count,
                    double width_em, double height_em, sc_error *error)
{
    paragraph->scale = fitting_scale(words, count, width_em, height_em);
    paragraph->lines = sc_allocate(count, sizeof(sc_text *), error);
    if (!paragraph->lines)
        return false;
    for (const word *first = words, *last; first < words + count; first = last + 1) {
        last = fill_line(first, width_em / paragraph->scale);
        sc_text *line = sc_text_create(font, first->start, last->end - first->start, error);
        if (!line)
            return false;
        paragraph->lines[paragraph->count++] = line;
    }
    return true;
}

sc_paragraph *sc_paragraph_create(sc_font *font, const char *utf8, double width_em,
                                  double height_em, sc_error *error)
{
    word *words = sc_allocate(strlen(utf8), sizeof *words, error);
    const int count = words ? split(font, utf8, words, error) : -1;
    sc_paragraph *paragraph = count < 0 ? NULL : sc_allocate(1, sizeof *paragraph, error);
    if (paragraph && !lay_out(paragraph, font, words, count, width_em, height_em, error)) {
        sc_paragraph_destroy(paragraph);
        paragraph = NULL;
    }
    free(words);
    return paragraph;
}

void sc_paragraph_destroy(sc_paragraph *paragraph)
{
    if (!paragraph)
        return;
    for (int i = 0; i < paragraph->count; i++)
        sc_text_destroy(paragraph->lines[i]);
    free(paragraph->lines);
    free(paragraph);
}
