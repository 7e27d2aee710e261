// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/radio/trial.h"

#include "tv/receive/lock/line_lock.h"
#include "tv/receive/lock/sync_measure.h"

#include <stdlib.h>

enum { PATIENCE_LINES = 100, FIELD_SYNC_PAST = 12 };

#define LEAST_SEEN 0.6
#define TWO_FIELDS_S 0.044 // so much must have two field syncs, a field apart

// Emphasis, or the undoing of an emphasis that was not there, shows just after an edge.
#define SOON_FROM_US 0.3
#define SOON_TO_US 1.3

typedef struct {
    sc_atv_trial result;
    bool measured;
    int lines, seen, unlocked;
} tally;

static void count_line(tally *all, const sc_locked_line *line, const sc_atv_rates *rates)
{
    sc_atv_trial *result = &all->result;
    if (line->jumped)
        *all = (tally){0};
    if (!line->line_locked) {
        all->unlocked++;
        return;
    }
    all->lines++;
    result->locked = line->field_locked;
    all->measured = line->field_measured;
    result->inverted = line->inverted;
    result->raster = line->raster;
    result->noise = line->noise;
    const double start = (double)line->sample - line->place.half * line->period / 2;
    if (line->field_locked && line->place.half / 2 == FIELD_SYNC_PAST && start > 0 &&
        result->field_sync_count < SC_TRIAL_FIELD_SYNCS)
        result->field_syncs[result->field_sync_count++] =
            (size_t)start / (size_t)rates->interpolation;
    if (!line->sync_seen)
        return;

    const sc_tv_sync_probe probe = {line->video, rates->rate_hz * rates->interpolation * 1e-6,
                                    line->sync_us};
    const double end_us = line->sync_us - SOON_FROM_US;
    const float tip = sc_tv_sync_level(probe, line->sync_at, 0.6 * end_us, end_us);
    all->seen++;
    result->blanking += line->blanking;
    result->height += line->blanking - tip;
    result->overshoot += tip - sc_tv_sync_level(probe, line->sync_at, SOON_FROM_US, SOON_TO_US);
}

static tally run(const sc_atv_capture *capture, sc_tv_front_end *front, sc_tv_line_lock *lock,
                 float *video)
{
    const size_t block = sc_atv_block(capture->rates.rate_hz);
    const size_t made = block * (size_t)capture->rates.interpolation;
    tally all = {0};
    for (size_t first = 0; first + block <= capture->count && all.unlocked < PATIENCE_LINES;
         first += block) {
        sc_tv_front_end_run(front, capture->radio + 2 * first, video, NULL);
        for (size_t done = 0; done < made;) {
            done += sc_tv_line_lock_write(lock, video + done, made - done);
            sc_locked_line line;
            if (sc_tv_line_lock_read(lock, &line))
                count_line(&all, &line, &capture->rates);
        }
    }
    return all;
}

sc_atv_trial sc_atv_try(const sc_atv_capture *capture, const sc_atv_tuning *tuning)
{
    const sc_atv_rates rates = {capture->rates.rate_hz, capture->rates.interpolation, 0};
    sc_tv_front_end *front = sc_tv_front_end_create(tuning, rates, NULL);
    sc_tv_line_lock *lock = sc_tv_line_lock_create(NULL, rates.rate_hz * rates.interpolation, NULL);
    float *video = sc_allocate(2 * sc_atv_block(rates.rate_hz), sizeof(float), NULL);
    tally all = {0};
    if (front && lock && video) {
        sc_tv_line_lock_take_any(lock);
        all = run(capture, front, lock, video);
    }
    sc_atv_trial result = all.result;
    result.locked = result.locked && all.seen > LEAST_SEEN * all.lines && result.height > 0;
    result.locked &= all.measured || (double)capture->count < TWO_FIELDS_S * rates.rate_hz;
    if (result.locked) {
        result.seen = (double)all.seen / all.lines;
        result.overshoot /= result.height;
        result.blanking /= all.seen;
        result.height /= all.seen;
        result.carrier_hz =
            tuning->system ? sc_am_detector_carrier_hz(sc_tv_front_end_am(front)) : 0;
    }
    sc_tv_front_end_destroy(front);
    sc_tv_line_lock_destroy(lock);
    free(video);
    return result;
}
