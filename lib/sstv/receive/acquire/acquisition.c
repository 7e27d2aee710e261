// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/acquisition.h"

#include "sstv/receive/acquire/avt_clock.h"
#include "sstv/receive/acquire/rhythm_finder.h"
#include "sstv/receive/acquire/station_id.h"

#include <math.h>
#include <stdlib.h>

/// A header's pitch is known no better than this, so within it the speed is taken to be right.
static const double pitch_doubt = 0.006;

struct sc_acquisition {
    const sc_sstv_mode *forced;
    sc_tone_bank *bank;
    sc_rhythm_finder *rhythms;
    sc_header_finder headers;
    sc_header avt; ///< one whose countdown is awaited
};

sc_acquisition *sc_acquisition_create(sc_error *error)
{
    sc_acquisition *a = sc_allocate(1, sizeof *a, error);
    if (a && (a->bank = sc_tone_bank_create(error)) &&
        (a->rhythms = sc_rhythm_finder_create(error)))
        return a;
    sc_acquisition_destroy(a);
    return NULL;
}

void sc_acquisition_destroy(sc_acquisition *acquisition)
{
    if (!acquisition)
        return;
    sc_tone_bank_destroy(acquisition->bank);
    sc_rhythm_finder_destroy(acquisition->rhythms);
    free(acquisition);
}

void sc_acquisition_choose(sc_acquisition *acquisition, const sc_sstv_mode *mode)
{
    acquisition->forced = mode;
    acquisition->avt.mode = NULL;
    sc_rhythm_finder_choose(acquisition->rhythms, mode);
}

const sc_tone_bank *sc_acquisition_tones(const sc_acquisition *acquisition)
{
    return acquisition->bank;
}

static sc_line_start after_header(const sc_header *header, const sc_sstv_mode *mode)
{
    const sc_rhythm rhythm = sc_rhythm_of(mode);
    const sc_tuning tuning = header->tuning;
    const double speed = fabs(tuning.speed - 1) > pitch_doubt ? tuning.speed : 1;
    const double tone_hz = rhythm.sync_length > 0 ? rhythm.sync_hz : SC_CENTRE_HZ;
    return (sc_line_start){
        .mode = sc_rhythm_form(mode),
        .time = header->end_ms * SC_MS + (mode->lead_sync_ms * SC_MS + rhythm.sync_start) / speed,
        .period = rhythm.period / speed,
        .expected_period = rhythm.period / speed,
        .offset_hz = sc_heard_hz(tuning, tone_hz) - tone_hz,
        .earliest = (header->end_ms - sc_sstv_header_ms(header->mode) / speed) * SC_MS,
        .anchored = true,
        .doubtful = header->doubtful,
        .has_header = true,
        .header_end = header->end_ms * SC_MS,
        .code = header->code,
        .manner = {.mirrored = tuning.mirrored,
                   .overruled =
                       mode == header->mode &&
                       !sc_sstv_mode_with_code(
                           mode->header == SC_SSTV_AVT ? SC_SSTV_VIS : mode->header, header->code),
                   .pitch = tuning.speed},
    };
}

static bool find_header(sc_acquisition *a, const sc_baseband *signal, sc_line_start *start)
{
    sc_header header;
    if (sc_header_find(&a->headers, a->bank, signal, &header)) {
        const sc_sstv_mode *mode = a->forced ? a->forced : header.mode;
        if (mode->header == SC_SSTV_AVT) {
            a->avt = header;
            a->avt.mode = mode;
            return false;
        }
        a->avt.mode = header.doubtful ? a->avt.mode : NULL;
        *start = after_header(&header, mode);
        return true;
    }
    if (!a->avt.mode ||
        (double)sc_tone_bank_now_ms(a->bank) < a->avt.end_ms + sc_avt_wait_ms(&a->avt))
        return false;
    const sc_baseband view = sc_baseband_view(signal, a->avt.tuning.mirrored);
    *start = after_header(&a->avt, a->avt.mode);
    const bool locked = sc_avt_lock(&view, &a->avt, start);
    a->avt.mode = NULL;
    return locked;
}

static bool listen_to_block(sc_acquisition *a, const sc_baseband *signal, const sc_search *search,
                            sc_line_start *start)
{
    sc_pulse_train train;
    sc_tone_bank_update(a->bank, signal);
    const bool has_rhythm = sc_rhythm_finder_update(
        a->rhythms, a->bank, search->rhythms_from / SC_MS, search->only, &train);
    if (find_header(a, signal, start))
        return true;
    if (!has_rhythm)
        return false;
    const sc_rhythm rhythm = sc_rhythm_of(train.mode);
    *start = (sc_line_start){
        .mode = sc_rhythm_form(train.mode),
        .time = (double)train.end_ms[0] * SC_MS - rhythm.sync_length,
        .period = train.period_ms * SC_MS,
        .expected_period = rhythm.period / train.speed,
        .offset_hz = train.offset_hz,
        .earliest =
            fmax(search->rhythms_from, (double)signal->end - SC_LOOK_BACK_S * SC_BASEBAND_RATE_HZ),
        .doubtful = train.unusual,
        .manner.mirrored = train.mirrored,
    };
    return true;
}

static void skip(sc_acquisition *a, int64_t to_ms)
{
    sc_rhythm_finder_skip(a->rhythms, sc_tone_bank_now_ms(a->bank), to_ms);
    sc_tone_bank_skip(a->bank, to_ms);
    a->headers = (sc_header_finder){0};
    a->avt.mode = NULL;
}

bool sc_acquisition_find(sc_acquisition *acquisition, const sc_baseband *signal,
                         const sc_search *search, sc_line_start *start)
{
    sc_acquisition *a = acquisition;
    const int64_t from = (int64_t)(fmax(search->from, (double)signal->first) / SC_BLOCK) * SC_BLOCK;
    const int64_t now = sc_tone_bank_now_ms(a->bank) * SC_MS;
    if (now > signal->end) // after a finish
        skip(a, (signal->end - SC_BLOCK) / SC_MS);
    else if (now < from)
        skip(a, from / SC_MS);
    while (sc_tone_bank_now_ms(a->bank) * SC_MS < signal->end)
        if (listen_to_block(a, signal, search, start))
            return true;
    return false;
}

void sc_acquisition_finish(sc_acquisition *acquisition, const sc_baseband *signal)
{
    while (sc_tone_bank_now_ms(acquisition->bank) < signal->end / SC_MS + SC_STATION_ID_WAIT_MS)
        sc_tone_bank_update(acquisition->bank, signal);
}
