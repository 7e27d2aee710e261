// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/samples/format.h"

#include "base/choice.h"
#include "base/number.h"
#include "io/path.h"
#include "kernels/support/multiversion.h"

#include <volk/volk.h>

#include <math.h>
#include <string.h>

enum { F32, S16, U16, S8, U8, OF_EACH_KIND, COMPLEX = OF_EACH_KIND };

static const sc_sample_format formats[] = {
    [F32] = {"f32", 1, {.type = SC_PCM_FLOAT, .bytes = 4}},
    [S16] = {"s16", 1, {.type = SC_PCM_SIGNED, .bytes = 2}},
    [U16] = {"u16", 1, {.type = SC_PCM_UNSIGNED, .bytes = 2}},
    [S8] = {"s8", 1, {.type = SC_PCM_SIGNED, .bytes = 1}},
    [U8] = {"u8", 1, {.type = SC_PCM_UNSIGNED, .bytes = 1}},
    [COMPLEX + F32] = {"cf32", 2, {.type = SC_PCM_FLOAT, .bytes = 4}},
    [COMPLEX + S16] = {"cs16", 2, {.type = SC_PCM_SIGNED, .bytes = 2}},
    [COMPLEX + U16] = {"cu16", 2, {.type = SC_PCM_UNSIGNED, .bytes = 2}},
    [COMPLEX + S8] = {"cs8", 2, {.type = SC_PCM_SIGNED, .bytes = 1}},
    [COMPLEX + U8] = {"cu8", 2, {.type = SC_PCM_UNSIGNED, .bytes = 1}},
};

/// What other programs call them: GNU Radio, UHD, SigMF, the PortaPack and ld-decode.
static const struct {
    const char *extension;
    int format;
} other_names[] = {
    {".cfile", COMPLEX + F32}, {".fc32", COMPLEX + F32}, {".sc16", COMPLEX + S16},
    {".sc8", COMPLEX + S8},    {".ci16", COMPLEX + S16}, {".ci8", COMPLEX + S8},
    {".c16", COMPLEX + S16},   {".c8", COMPLEX + S8},    {".tbc", U16},
};

const sc_sample_format *sc_sample_format_find(const char *name, bool complex_samples,
                                              sc_error *error)
{
    const sc_sample_format *kind = formats + (complex_samples ? COMPLEX : 0);
    const char *what =
        complex_samples ? "format for a modulated signal" : "format for real samples";
    const int index = name ? sc_choose(what, name, kind, OF_EACH_KIND, sizeof *kind, error) : F32;
    return index < 0 ? NULL : kind + index;
}

const sc_sample_format *sc_sample_format_named(const char *name, sc_error *error)
{
    const int index = SC_CHOOSE("format", name, formats, error);
    return index < 0 ? NULL : formats + index;
}

const sc_sample_format *sc_sample_format_of_path(const char *path)
{
    for (size_t i = 0; i < SC_COUNT(other_names); i++)
        if (sc_path_ends_with(path, other_names[i].extension))
            return formats + other_names[i].format;
    const char *dot = strrchr(path, '.');
    return dot ? sc_sample_format_named(dot + 1, NULL) : NULL;
}

const sc_sample_format *sc_sample_format_like(const sc_sample_format *format, bool complex_samples)
{
    return formats + (format - formats) % OF_EACH_KIND + (complex_samples ? COMPLEX : 0);
}

static float half_range(sc_pcm pcm)
{
    return ldexpf(1, 8 * pcm.bytes - 1);
}

static float full_scale(sc_pcm pcm)
{
    return half_range(pcm) - (pcm.power_of_two ? 0 : pcm.type == SC_PCM_SIGNED ? 1 : 0.5f);
}

static void swap_bytes(uint8_t *bytes, int size, size_t count)
{
    for (size_t i = 0; i < count; i++, bytes += size)
        for (int low = 0, high = size - 1; low < high; low++, high--) {
            const uint8_t kept = bytes[low];
            bytes[low] = bytes[high];
            bytes[high] = kept;
        }
}

static SC_MULTIVERSION(void, keep_finite,
                       (const float *restrict stored, size_t count, float *restrict floats),
                       (stored, count, floats))
{
    for (size_t i = 0; i < count; i++)
        floats[i] = fabsf(stored[i]) < INFINITY ? stored[i] : 0;
}

static void widen_doubles(const double *stored, size_t count, float *floats)
{
    for (size_t i = 0; i < count; i++)
        floats[i] = fabs(stored[i]) < 1e38 ? (float)stored[i] : 0;
}

/// An unsigned number's zero is its full scale.
static SC_MULTIVERSION(void, widen_unsigned,
                       (const void *restrict stored, int bytes, float zero, size_t count,
                        float *restrict floats),
                       (stored, bytes, zero, count, floats))
{
    const float step = 1 / zero;
    if (bytes == 1) {
        for (size_t i = 0; i < count; i++)
            floats[i] = ((float)((const uint8_t *)stored)[i] - zero) * step;
    } else {
        for (size_t i = 0; i < count; i++)
            floats[i] = ((float)((const uint16_t *)stored)[i] - zero) * step;
    }
}

/// Three or four bytes, of which a float keeps the top three.
static void widen_long(sc_pcm pcm, const uint8_t *stored, size_t count, float *floats)
{
    const uint32_t sign = pcm.type == SC_PCM_UNSIGNED ? 1u << 31 : 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *top = stored + (i + 1) * (size_t)pcm.bytes - 3;
        const uint32_t word =
            (uint32_t)top[0] << 8 | (uint32_t)top[1] << 16 | (uint32_t)top[2] << 24;
        floats[i] = (float)(int32_t)(word ^ sign) * 0x1p-31f;
    }
}

void sc_pcm_widen(sc_pcm pcm, void *bytes, size_t count, float *floats)
{
    if (pcm.big_endian)
        swap_bytes(bytes, pcm.bytes, count);
    if (pcm.type == SC_PCM_FLOAT && pcm.bytes == sizeof(double))
        widen_doubles(bytes, count, floats);
    else if (pcm.type == SC_PCM_FLOAT)
        keep_finite(bytes, count, floats);
    else if (pcm.bytes > 2)
        widen_long(pcm, bytes, count, floats);
    else if (pcm.type == SC_PCM_UNSIGNED)
        widen_unsigned(bytes, pcm.bytes, full_scale(pcm), count, floats);
    else if (pcm.bytes == 2)
        volk_16i_s32f_convert_32f(floats, bytes, full_scale(pcm), count);
    else
        volk_8i_s32f_convert_32f(floats, bytes, full_scale(pcm), count);
}

static SC_MULTIVERSION(void, narrow_unsigned,
                       (const float *restrict floats, int bytes, float zero, size_t count,
                        void *restrict stored),
                       (floats, bytes, zero, count, stored))
{
    if (bytes == 1) {
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)stored)[i] = (uint8_t)sc_byte(floats[i] * zero + zero);
    } else {
        for (size_t i = 0; i < count; i++)
            ((uint16_t *)stored)[i] =
                (uint16_t)sc_clampf(floats[i] * zero + zero + 0.5f, 0, UINT16_MAX);
    }
}

void sc_pcm_narrow(sc_pcm pcm, const float *floats, size_t count, void *bytes)
{
    if (pcm.type == SC_PCM_FLOAT)
        memcpy(bytes, floats, count * sizeof *floats);
    else if (pcm.type == SC_PCM_UNSIGNED)
        narrow_unsigned(floats, pcm.bytes, full_scale(pcm), count, bytes);
    else if (pcm.bytes == 2)
        volk_32f_s32f_convert_16i(bytes, floats, full_scale(pcm), count);
    else
        volk_32f_s32f_convert_8i(bytes, floats, full_scale(pcm), count);
}
