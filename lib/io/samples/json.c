// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/json.h"

#include "base/utf8.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 64 };

static const char escapes[] = "\"\\/bfnrt", escaped[] = "\"\\/\b\f\n\r\t";
static const char hex_digits[] = "0123456789abcdefABCDEF";

static const char *past_space(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

static bool has_four_digits(const char *at)
{
    for (int i = 0; i < 4; i++)
        if (!at[i] || !strchr(hex_digits, at[i]))
            return false;
    return true;
}

static bool skip_string(const char **at)
{
    if (**at != '"')
        return false;
    for (++*at; **at != '"'; ++*at) {
        if ((unsigned char)**at < ' ')
            return false;
        if (**at != '\\')
            continue;
        ++*at;
        if (**at == 'u' ? !has_four_digits(*at + 1) : !**at || !strchr(escapes, **at))
            return false;
    }
    ++*at;
    return true;
}

/// Python writes NaN and Infinity, which JSON lacks.
static bool skip_word(const char **at)
{
    static const char *const words[] = {"true", "false", "null", "NaN", "Infinity", "-Infinity"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strncmp(*at, words[i], strlen(words[i])) == 0) {
            *at += strlen(words[i]);
            return true;
        }
    const size_t length = strspn(*at, "0123456789+-.eE");
    *at += length;
    return length > 0;
}

static bool skip_mark(const char **at, char mark)
{
    *at = past_space(*at);
    if (**at != mark)
        return false;
    *at = past_space(*at + 1);
    return true;
}

static bool skip_key(const char **at)
{
    return skip_string(at) && skip_mark(at, ':');
}

/// On failure `*at` is where the fault is.
static bool skip_value(const char **at)
{
    char closers[MOST_DEPTH];
    int depth = 0;
    do {
        if (depth > 0 && closers[depth - 1] == '}' && !skip_key(at))
            return false;
        if (**at == '{' || **at == '[') {
            if (depth == MOST_DEPTH)
                return false;
            closers[depth++] = **at == '{' ? '}' : ']';
            *at = past_space(*at + 1);
            if (**at != closers[depth - 1])
                continue;
        } else if (!(**at == '"' ? skip_string(at) : skip_word(at))) {
            return false;
        }
        while (depth > 0 && skip_mark(at, closers[depth - 1]))
            depth--;
        if (depth > 0 && !skip_mark(at, ','))
            return false;
    } while (depth > 0);
    return true;
}

sc_json sc_json_parse(const char *text, int *line)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    const char *start = past_space(text + (strncmp(text, byte_order_mark, 3) == 0 ? 3 : 0));
    const char *at = start;
    if (skip_value(&at) && !*(at = past_space(at)))
        return start;
    for (*line = 1; text < at; text++)
        *line += *text == '\n';
    return NULL;
}

sc_json sc_json_member(sc_json object, const char *key)
{
    const char *at = object;
    if (!at || !skip_mark(&at, '{'))
        return NULL;
    do {
        char name[256];
        const bool found = sc_json_text(at, name, sizeof name) && strcmp(name, key) == 0;
        if (!skip_key(&at))
            return NULL;
        if (found)
            return at;
    } while (skip_value(&at) && skip_mark(&at, ','));
    return NULL;
}

sc_json sc_json_first(sc_json array)
{
    return array && skip_mark(&array, '[') && *array != ']' ? array : NULL;
}

double sc_json_number(sc_json value)
{
    // A program with a window has set the user's locale, whose decimal mark may be a comma.
    const locale_t plain = value ? newlocale(LC_NUMERIC_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain)
        return NAN;
    char *end;
    const double number = strtod_l(value, &end, plain);
    freelocale(plain);
    return end > value && strchr(",]} \t\r\n", *end) ? number : NAN;
}

static uint32_t code_unit(const char *digits)
{
    const char copy[] = {digits[0], digits[1], digits[2], digits[3], '\0'};
    return (uint32_t)strtoul(copy, NULL, 16);
}

/// `*at` is at the u, and is left at the last digit. A surrogate pair is one character.
static uint32_t take_character(const char **at)
{
    const uint32_t first = code_unit(*at + 1);
    *at += 4;
    if (first >> 10 != 0xD800 >> 10 || strncmp(*at + 1, "\\u", 2) != 0)
        return first;
    *at += 6;
    return 0x10000 + ((first & 0x3FF) << 10 | (code_unit(*at - 3) & 0x3FF));
}

bool sc_json_text(sc_json value, char *text, size_t room)
{
    if (!value || *value != '"')
        return false;
    size_t length = 0;
    for (const char *at = value + 1; *at != '"'; at++) {
        if (length + 4 >= room)
            return false;
        if (*at != '\\')
            text[length++] = *at;
        else if (*++at == 'u')
            length += sc_utf8_put(take_character(&at), text + length);
        else
            text[length++] = escaped[strchr(escapes, *at) - escapes];
    }
    text[length] = '\0';
    return true;
}
