// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/acquire/acquisition.h"

#include "sstv/receive/acquire/avt_clock.h"
#include "sstv/receive/acquire/rhythm_finder.h"

#include <math.h>
#include <stdlib.h>

struct sc_acquisition {
    const sc_sstv_mode *forced;
    sc_tone_bank *bank;
    sc_rhythm_finder *rhythms;
    sc_header likeliest;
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
    return (sc_line_start){
        .mode = mode,
        .time = (header->end_ms + mode->lead_sync_ms) * SC_MS + rhythm.sync_start,
        .period = rhythm.period,
        .offset_hz = header->offset_hz,
        .anchored = true,
        .doubtful = header->doubtful,
    };
}

static bool find_header(sc_acquisition *a, const sc_baseband *signal, sc_line_start *start)
{
    sc_header header;
    if (sc_header_find(&a->likeliest, a->bank, signal, &header)) {
        const sc_sstv_mode *mode = a->forced ? a->forced : header.mode;
        a->avt = header;
        a->avt.mode = mode->header == SC_SSTV_AVT ? mode : NULL;
        *start = after_header(&header, mode);
        start->earliest = (header.end_ms - sc_sstv_header_ms(header.mode)) * SC_MS;
        return !a->avt.mode;
    }
    if (!a->avt.mode || (double)signal->end / SC_MS < a->avt.end_ms + sc_avt_wait_ms(a->avt.mode))
        return false;
    const bool locked = sc_avt_lock(signal, &a->avt, start);
    start->earliest = start->time - sc_sstv_header_ms(a->avt.mode) * SC_MS;
    a->avt.mode = NULL;
    return locked;
}

bool sc_acquisition_update(sc_acquisition *acquisition, const sc_baseband *signal, double since,
                           const sc_sstv_mode *only, sc_line_start *start)
{
    sc_pulse_train train;
    sc_tone_bank_update(acquisition->bank, signal);
    const bool has_rhythm = sc_rhythm_finder_update(acquisition->rhythms, acquisition->bank,
                                                    since / SC_MS, only, &train);
    if (find_header(acquisition, signal, start))
        return true;
    if (!has_rhythm)
        return false;
    acquisition->avt.mode = NULL;
    *start = (sc_line_start){
        .mode = train.mode,
        .time = (double)train.end_ms[0] * SC_MS - sc_rhythm_of(train.mode).sync_length,
        .period = train.period_ms * SC_MS,
        .offset_hz = train.offset_hz,
        .earliest = fmax(since, (double)signal->end - SC_LOOK_BACK_S * SC_BASEBAND_RATE_HZ),
    };
    return true;
}
