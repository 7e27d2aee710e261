// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/demodulate/developer.h"

#include "base/number.h"
#include "sstv/receive/demodulate/reception.h"
#include "sstv/receive/restore/carrier_canceller.h"
#include "sstv/receive/restore/distortion.h"
#include "sstv/receive/restore/equaliser.h"
#include "sstv/receive/restore/repeats.h"
#include "sstv/receive/restore/restoration.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sc_level_planes *measured, *restored;
} result;

struct sc_developer {
    sc_restorer *restorer;
    sc_distortion distortion; ///< of the picture in hand
    result earlier;           ///< kept for a repeat to be added to
};

static void release(result *r)
{
    sc_level_planes_destroy(r->measured);
    sc_level_planes_destroy(r->restored);
    *r = (result){0};
}

sc_developer *sc_developer_create(sc_error *error)
{
    sc_developer *developer = sc_allocate(1, sizeof *developer, error);
    if (developer && !(developer->restorer = sc_restorer_create(error))) {
        free(developer);
        return NULL;
    }
    return developer;
}

void sc_developer_destroy(sc_developer *developer)
{
    if (!developer)
        return;
    sc_restorer_destroy(developer->restorer);
    release(&developer->earlier);
    free(developer);
}

/// Each draft lets the detector follow the signal more closely. A strong signal needs none.
static int drafts_for(const sc_reception *reception, const sc_time_base *base)
{
    const double snr_db = sc_reception_snr_db(reception, 0.05);
    if (base->rhythm.am)
        return 0;
    return snr_db > 10 ? 0 : snr_db > 4 ? 1 : snr_db > -2.5 ? 3 : 6;
}

static bool restore(const sc_developer *developer, const result *r, bool draft)
{
    sc_level_planes *spoilt = sc_level_planes_create(r->measured->mode);
    if (spoilt) {
        sc_level_planes_copy(spoilt, r->measured);
        sc_allow_for_distortion(spoilt, developer->distortion);
    }
    const bool done = spoilt && sc_restore(developer->restorer, spoilt, draft, r->restored);
    sc_level_planes_destroy(spoilt);
    return done;
}

static bool make_levels(const sc_developer *developer, const sc_development *how,
                        const sc_reception *reception, int drafts, const result *r)
{
    const result *earlier = &developer->earlier;
    if (!how->restore) {
        sc_reception_sketch(reception, r->measured);
        sc_level_planes_copy(r->restored, r->measured);
        if (earlier->measured &&
            sc_repeats_combine(earlier->measured, earlier->restored, r->restored, r->measured))
            sc_level_planes_copy(r->restored, r->measured);
        return true;
    }
    sc_reception_demodulate(reception, NULL, r->measured);
    for (int i = 0; i < drafts; i++) {
        if (!restore(developer, r, true))
            return false;
        sc_reception_demodulate(reception, r->restored, r->measured);
    }
    if (!restore(developer, r, false))
        return false;
    return !earlier->measured ||
           !sc_repeats_combine(earlier->measured, earlier->restored, r->restored, r->measured) ||
           restore(developer, r, false);
}

static void fill_report(const sc_time_base *base, const sc_reception *reception, sc_report *report)
{
    double offset_hz = 0;
    for (int i = base->first; i < base->end; i++)
        offset_hz += base->line[i].offset_hz;
    report->snr_db = sc_reception_snr_db(reception, 0.5);
    report->offset_hz = offset_hz / (base->end - base->first);
    report->clock_ppm = 1e6 * (base->rhythm.period / base->period - 1);
}

/// Both of these rely on the steady envelope of FM.
static void clean_signal(sc_baseband *signal, const sc_time_base *base)
{
    const int64_t start = llround(base->line[base->first].time - base->rhythm.sync_start);
    const int64_t end =
        llround(base->line[base->end - 1].time + base->period - base->rhythm.sync_start);
    sc_cancel_carriers(signal, start, end);
    sc_equalise(signal, start, end);
}

bool sc_develop(sc_developer *developer, const sc_development *how, sc_baseband *signal,
                sc_time_base *base, sc_pixel *picture, sc_report *report)
{
    if (!how->combine)
        release(&developer->earlier);
    if (how->restore && !base->rhythm.am)
        clean_signal(signal, base);
    if (!how->plain)
        sc_time_base_fit(base, signal);
    result r = {sc_level_planes_create(base->mode), sc_level_planes_create(base->mode)};
    sc_reception *reception =
        r.measured && r.restored
            ? sc_reception_create(signal, base, base->first, base->end, r.measured, how->plain)
            : NULL;
    if (reception)
        developer->distortion = sc_distortion_of(signal, base, sc_reception_snr_db(reception, 0.5));
    const bool done =
        reception && make_levels(developer, how, reception, drafts_for(reception, base), &r);
    if (done) {
        sc_level_planes_paint(r.restored, how->range, r.restored->top,
                              r.restored->bottom - r.restored->top, picture);
        if (!how->plain)
            fill_report(base, reception, report);
    }
    sc_reception_destroy(reception);
    release(&developer->earlier);
    if (done && how->combine)
        developer->earlier = r;
    else
        release(&r);
    return done;
}
