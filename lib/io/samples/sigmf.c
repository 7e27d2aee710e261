// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/sigmf.h"

#include "base/choice.h"
#include "io/path.h"
#include "io/samples/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// Annotations can be many, but a file larger than this is the samples under the wrong name.
enum { MOST_META_BYTES = 64 << 20 };

static const char type_letters[] = {
    [SC_PCM_FLOAT] = 'f', [SC_PCM_SIGNED] = 'i', [SC_PCM_UNSIGNED] = 'u'};

bool sc_sigmf_pair_of(const char *path, sc_sigmf_pair *pair)
{
    static const char *const endings[] = {".sigmf-data", ".sigmf-meta", ".sigmf"};
    for (size_t i = 0; i < SC_COUNT(endings); i++) {
        if (!sc_path_ends_with(path, endings[i]))
            continue;
        const int stem = (int)(strlen(path) - strlen(endings[i]));
        const char *data = i == 0 ? path + stem : endings[0];
        const char *meta = i == 1 ? path + stem : endings[1];
        return snprintf(pair->data, PATH_MAX, "%.*s%s", stem, path, data) < PATH_MAX &&
               snprintf(pair->meta, PATH_MAX, "%.*s%s", stem, path, meta) < PATH_MAX;
    }
    return false;
}

/// Such as cf32_le or ru8. With no byte order, as some programs write it, it is little-endian.
static bool parse_datatype(const char *text, sc_sample_stream *stream)
{
    const char *letter = *text ? memchr(type_letters, text[1], sizeof type_letters) : NULL;
    if (!letter || (text[0] != 'r' && text[0] != 'c'))
        return false;
    char *order;
    const long bits = strtol(text + 2, &order, 10);
    const sc_pcm_type type = (sc_pcm_type)(letter - type_letters);
    if (bits != 32 && (type == SC_PCM_FLOAT ? bits != 64 : bits != 8 && bits != 16))
        return false;
    stream->channels = text[0] == 'c' ? 2 : 1;
    stream->pcm = (sc_pcm){type, (int)bits / 8, .big_endian = strcmp(order, "_be") == 0};
    return stream->pcm.big_endian || !*order || strcmp(order, "_le") == 0;
}

static bool parse_layout(sc_json top, const char *name, sc_sigmf *sigmf, sc_error *error)
{
    const sc_json global = sc_json_member(top, "global");
    const double channels = sc_json_number(sc_json_member(global, "core:num_channels"));
    if (channels > 1)
        return sc_fail(error, "%s describes %g channels; only one can be read", name, channels);
    const sc_json dataset = sc_json_member(global, "core:dataset");
    if (dataset && (!sc_json_text(dataset, sigmf->dataset, sizeof sigmf->dataset) ||
                    strchr(sigmf->dataset, '/')))
        return sc_fail(error, "in %s, core:dataset must name a file in the same folder", name);
    const sc_json capture = sc_json_first(sc_json_member(top, "captures"));
    const double header_bytes = sc_json_number(sc_json_member(capture, "core:header_bytes"));
    sigmf->header_bytes = header_bytes > 0 ? (uint64_t)fmin(header_bytes, 1e18) : 0;
    return true;
}

static bool parse(const char *text, const char *name, sc_sigmf *sigmf, sc_error *error)
{
    int line;
    const sc_json top = sc_json_parse(text, &line), global = sc_json_member(top, "global");
    if (!top)
        return sc_fail(error, "%s is not SigMF: line %d is not JSON in UTF-8", name, line);
    *sigmf = (sc_sigmf){.stream.bytes_left = SC_ENDLESS};
    char datatype[64];
    if (!sc_json_text(sc_json_member(global, "core:datatype"), datatype, sizeof datatype))
        return sc_fail(error, "%s is not SigMF: its \"global\" has no core:datatype", name);
    if (!parse_datatype(datatype, &sigmf->stream))
        return sc_fail(error,
                       "%s has the unknown datatype '%s'; SigMF's are such as cf32_le, "
                       "ci16_le, cu8 and rf32_le",
                       name, datatype);
    const sc_json rate = sc_json_member(global, "core:sample_rate");
    sigmf->stream.rate_hz = rate ? sc_json_number(rate) : 0;
    if (rate && !(sigmf->stream.rate_hz > 0 && sigmf->stream.rate_hz < INFINITY))
        return sc_fail(error, "in %s, core:sample_rate must be a number above 0", name);
    return parse_layout(top, name, sigmf, error);
}

bool sc_sigmf_read(sc_input *meta, sc_sigmf *sigmf, sc_error *error)
{
    char *text = NULL;
    size_t size = 0;
    for (size_t room = 1 << 16; room <= MOST_META_BYTES; room *= 2) {
        char *larger = realloc(text, room);
        if (!larger)
            break;
        text = larger;
        size += sc_input_read(meta, text + size, room - size);
        if (size == room)
            continue;
        text[size] = '\0';
        const bool good =
            !sc_input_failed(meta, error) && parse(text, sc_input_name(meta), sigmf, error);
        free(text);
        return good;
    }
    free(text);
    return sc_fail(error, "%s is too large to be SigMF's description", sc_input_name(meta));
}

sc_input *sc_sigmf_open(const sc_sigmf_pair *pair, sc_sample_stream *stream, sc_error *error)
{
    sc_sigmf sigmf = {0};
    sc_input *meta = sc_input_open(pair->meta, error);
    const bool described = meta && sc_sigmf_read(meta, &sigmf, error);
    sc_input_close(meta);
    if (!described)
        return NULL;
    char other[PATH_MAX + sizeof sigmf.dataset];
    const char *slash = strrchr(pair->meta, '/');
    snprintf(other, sizeof other, "%.*s/%s", slash ? (int)(slash - pair->meta) : 1,
             slash ? pair->meta : ".", sigmf.dataset);
    sc_input *data = sc_input_open(sigmf.dataset[0] ? other : pair->data, error);
    if (data)
        sc_input_skip(data, sigmf.header_bytes);
    *stream = sigmf.stream;
    return data;
}

void sc_sigmf_describe(const sc_sample_format *format, double rate_hz, char *text, size_t room)
{
    // As two whole numbers, which no locale changes.
    const long long micro_hz = llround(rate_hz * 1e6);
    char fraction[16] = "";
    if (micro_hz % 1000000)
        snprintf(fraction, sizeof fraction, ".%06lld", micro_hz % 1000000);
    snprintf(text, room,
             "{\n"
             "    \"global\": {\n"
             "        \"core:datatype\": \"%c%c%d%s\",\n"
             "        \"core:sample_rate\": %lld%s,\n"
             "        \"core:recorder\": \"sstvconv\",\n"
             "        \"core:version\": \"1.0.0\"\n"
             "    },\n"
             "    \"captures\": [{\"core:sample_start\": 0}],\n"
             "    \"annotations\": []\n"
             "}\n",
             format->floats == 2 ? 'c' : 'r', type_letters[format->pcm.type], 8 * format->pcm.bytes,
             format->pcm.bytes > 1 ? "_le" : "", micro_hz / 1000000, fraction);
}
