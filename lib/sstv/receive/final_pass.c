// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/final_pass.h"

#include "base/choice.h"
#include "base/number.h"
#include "sstv/receive/demodulate/colour_range.h"
#include "sstv/receive/demodulate/reception.h"
#include "sstv/receive/faults.h"
#include "sstv/receive/restore/cleaning.h"
#include "sstv/receive/restore/distortion.h"
#include "sstv/receive/restore/repeats.h"
#include "sstv/receive/restore/restoration.h"
#include "sstv/receive/sync/time_fit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    sc_level_planes *measured, *restored;
} result;

struct sc_final_pass {
    sc_restorer *restorer;
    sc_distortion distortion; ///< of the picture in hand
    result earlier;           ///< kept for a repeat to be added to
};

/// What is left of a room's echoes passes for noise, but smoothing only blurs it. So where they
/// lower the SNR by more than the margin, the noise is discounted, down to this share.
static const double echo_margin_db = 10, least_echo_share = 0.3;

static void release(result *r)
{
    sc_level_planes_destroy(r->measured);
    sc_level_planes_destroy(r->restored);
    *r = (result){0};
}

sc_final_pass *sc_final_pass_create(sc_error *error)
{
    sc_final_pass *pass = sc_allocate(1, sizeof *pass, error);
    if (pass && !(pass->restorer = sc_restorer_create(error))) {
        free(pass);
        return NULL;
    }
    return pass;
}

void sc_final_pass_destroy(sc_final_pass *pass)
{
    if (!pass)
        return;
    sc_restorer_destroy(pass->restorer);
    release(&pass->earlier);
    free(pass);
}

/// Each draft lets the detector follow the signal more closely. A strong signal needs none.
static int drafts_for(const sc_reception *reception, const sc_time_base *base)
{
    static const struct {
        double below_db;
        int drafts;
    } needs[] = {{-2.5, 6}, {4, 3}, {10, 1}};
    const double weakest_share = 0.05, snr_db = sc_reception_snr_db(reception, weakest_share);
    for (size_t i = 0; i < SC_COUNT(needs) && !base->rhythm.am; i++)
        if (snr_db <= needs[i].below_db)
            return needs[i].drafts;
    return 0;
}

static void cut_scans(sc_final_pass *pass, const sc_picture_options *how, const sc_baseband *heard,
                      const sc_baseband *signal, const sc_time_base *base, sc_reception *reception,
                      const sc_level_planes *planes)
{
    const sc_guard_bands guards =
        how->restore ? sc_survey_guard_bands(signal, base) : (sc_guard_bands){0};
    sc_reception_guard(reception, guards);
    sc_reception_cut(reception, signal, base, base->first, base->end, planes, how->plain);
    const double snr_db = sc_reception_snr_db(reception, 0.5);
    pass->distortion = sc_distortion_of(heard, base, snr_db);
    const double share = pow(10, (snr_db + echo_margin_db - base->echoed_snr_db) / 20);

    if (share < 1)
        sc_reception_discount_noise(reception, (float)fmax(share, least_echo_share));
}

static bool restore(const sc_final_pass *pass, const result *r, bool draft)
{
    sc_level_planes *spoilt = sc_level_planes_create(r->measured->mode);
    if (spoilt) {
        sc_level_planes_copy(spoilt, r->measured);
        sc_allow_for_distortion(spoilt, pass->distortion);
    }
    const bool done = spoilt && sc_restore(pass->restorer, spoilt, draft, r->restored);
    sc_level_planes_destroy(spoilt);
    return done;
}

static bool make_levels(const sc_final_pass *pass, const sc_picture_options *how,
                        const sc_reception *reception, int drafts, const result *r)
{
    const result *earlier = &pass->earlier;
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
        if (!restore(pass, r, true))
            return false;
        sc_reception_demodulate(reception, r->restored, r->measured);
    }
    if (!restore(pass, r, false))
        return false;
    return !earlier->measured ||
           !sc_repeats_combine(earlier->measured, earlier->restored, r->restored, r->measured) ||
           restore(pass, r, false);
}

static void fill_report(const sc_time_base *base, const sc_reception *reception, sc_report *report)
{
    report->snr_db = sc_reception_snr_db(reception, 0.5);
    report->offset_hz = sc_time_base_offset_hz(base);
    sc_add_timing_faults(report, base);
    report->clock_ppm = 1e6 * (base->rhythm.period / base->period - 1);
}

static void paint(const sc_picture_options *how, const result *r, sc_pixel *picture,
                  sc_report *report)
{
    const sc_level_planes *planes = r->restored;
    sc_sstv_range range =
        how->full_range && !how->studio_range ? SC_SSTV_FULL_RANGE : SC_SSTV_STUDIO_RANGE;
    if (planes->colour == SC_SSTV_YUV) {
        if (how->full_range == how->studio_range && !how->plain)
            range = sc_colour_range_of(planes, r->measured);
        snprintf(report->range, sizeof report->range, "%s",
                 range == SC_SSTV_FULL_RANGE ? "full" : "studio");
    }
    sc_level_planes_paint(planes, range, planes->top, planes->bottom - planes->top, picture);
}

bool sc_final_pass_run(sc_final_pass *pass, const sc_picture_options *how,
                       const sc_baseband *history, sc_time_base *base, sc_pixel *picture,
                       sc_report *report)
{
    if (!how->combine)
        release(&pass->earlier);
    sc_baseband *cleaned = NULL;
    if (how->restore)
        cleaned = sc_clean_and_fit(history, how->audio_rate_hz, base, report);
    else if (!how->plain)
        sc_time_base_fit(base, history);
    const sc_baseband *signal = cleaned ? cleaned : history;
    result r = {sc_level_planes_create(base->mode), sc_level_planes_create(base->mode)};
    sc_reception *reception = NULL;
    if (r.measured && r.restored) {
        sc_level_planes_reset(r.measured, base->mode);
        sc_level_planes_reset(r.restored, base->mode);
        reception = sc_reception_create(r.measured, base->end - base->first);
    }
    if (reception)
        cut_scans(pass, how, history, signal, base, reception, r.measured);
    sc_baseband_destroy(cleaned);
    const bool done =
        reception && make_levels(pass, how, reception, drafts_for(reception, base), &r);
    if (done) {
        paint(how, &r, picture, report);
        if (!how->plain)
            fill_report(base, reception, report);
    }
    sc_reception_destroy(reception);
    release(&pass->earlier);
    if (done && how->combine)
        pass->earlier = r;
    else
        release(&r);
    return done;
}
