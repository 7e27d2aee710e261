// SPDX-License-Identifier: GPL-3.0-or-later
#include "report.h"

#include "base/utf8.h"

#include <math.h>
#include <string.h>

static void print_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (const char *end = text + strlen(text); text < end;) {
        const char *start = text;
        const uint32_t character = sc_utf8_next(&text, end);
        if (character == SC_NOT_UTF8) // a file name may be any bytes; Python reads this form back
            fprintf(stream, "\\udc%02x", (unsigned char)*start);
        else if (character < ' ' || character == '"' || character == '\\')
            fprintf(stream, "\\u%04x", character);
        else
            fwrite(start, 1, text - start, stream);
    }
    fputc('"', stream);
}

static void print_text_member(FILE *stream, const char *lead, const char *text)
{
    fputs(lead, stream);
    if (text && *text)
        print_string(stream, text);
    else
        fputs("null", stream);
}

/// The words are the receiver's own, and need no escapes.
static void print_words_member(FILE *stream, const char *lead, const char *words)
{
    fprintf(stream, "%s[%s", lead, *words ? "\"" : "");
    for (const char *letter = words; *letter; letter++)
        if (*letter == ' ')
            fputs("\", \"", stream);
        else
            fputc(*letter, stream);
    fputs(*words ? "\"]" : "]", stream);
}

static void print_number_member(FILE *stream, const char *key, double value, int places)
{
    const bool rounds_to_zero = fabs(value) < 0.5 * pow(10, -places); // and so needs no sign
    if (isfinite(value))
        fprintf(stream, ", \"%s\": %.*f", key, places, rounds_to_zero ? 0 : value);
    else
        fprintf(stream, ", \"%s\": null", key);
}

void app_report_json(FILE *stream, const char *file, const sc_report *report)
{
    print_text_member(stream, "{\"file\": ", file);
    print_text_member(stream, ", \"mode\": ", report->mode);
    print_number_member(stream, "start", report->start_s, 3);
    fprintf(stream, ", \"complete\": %s", report->complete ? "true" : "false");
    print_number_member(stream, "snr_db", report->snr_db, 1);
    print_number_member(stream, "offset_hz", report->offset_hz, 1);
    print_number_member(stream, "clock_ppm", report->clock_ppm, 1);
    print_text_member(stream, ", \"station_id\": ", report->station_id);
    print_text_member(stream, ", \"range\": ", report->range);
    print_words_member(stream, ", \"faults\": ", report->faults);
    fputs("}\n", stream);
    fflush(stream);
}

void app_report_text(FILE *stream, const char *file, const sc_report *report)
{
    fprintf(stream, "%s: %s at %.1f s", file ? file : "not saved", report->mode, report->start_s);
    if (!report->complete)
        fputs(", incomplete", stream);
    if (isfinite(report->snr_db))
        fprintf(stream, ", SNR %.0f dB", report->snr_db);
    if (isfinite(report->offset_hz))
        fprintf(stream, ", tuning %+ld Hz", lround(report->offset_hz));
    if (isfinite(report->clock_ppm))
        fprintf(stream, ", clock %+ld ppm", lround(report->clock_ppm));
    if (report->station_id[0])
        fprintf(stream, ", from %s", report->station_id);
    if (strcmp(report->range, "full") == 0)
        fputs(", full range", stream);
    if (report->faults[0])
        fprintf(stream, "; faults: %s", report->faults);
    fputc('\n', stream);
    fflush(stream);
}
