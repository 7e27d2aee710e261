// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/amplifier.h"

#include "base/number.h"
#include "dsp/finite.h"
#include "kernels/support/multiversion.h"
#include "tv/receive/lock/line_lock.h"
#include "tv/timing.h"

#include <math.h>
#include <stdlib.h>

// The fade reaches this far beyond the picture, to take in its edges, and eases off as far again.
#define FADE_MARGIN_US 0.25
#define SYNC_DEPTH 0.8f // what lies further down the sync's height than this is taken for a pulse

struct sc_video_amplifier {
    double per_us;
    float gain, fade;
    bool clamp;
    sc_tv_line_lock *lock;
};

// What is done to one line. Places are in samples from the line's `sample`.
typedef struct {
    float blanking, drift; // at place 0, and in each sample
    float black;           // above blanking
    float fade;
    float fade_start, fade_end, fade_slope;
    float lowest_faded;
} treatment;

sc_video_amplifier *sc_video_amplifier_create(double rate_hz, sc_error *error)
{
    if (!sc_tv_check_rate(NULL, rate_hz, error))
        return NULL;
    sc_video_amplifier *amplifier = sc_allocate(1, sizeof *amplifier, error);
    if (!amplifier)
        return NULL;
    *amplifier = (sc_video_amplifier){.per_us = rate_hz * 1e-6, .gain = 1, .clamp = true};
    amplifier->lock = sc_tv_line_lock_create(NULL, rate_hz, error);
    if (amplifier->lock)
        return amplifier;
    free(amplifier);
    return NULL;
}

void sc_video_amplifier_destroy(sc_video_amplifier *amplifier)
{
    if (amplifier)
        sc_tv_line_lock_destroy(amplifier->lock);
    free(amplifier);
}

bool sc_video_amplifier_set_gain(sc_video_amplifier *amplifier, double gain, sc_error *error)
{
    if (!sc_check_range("gain", gain, 0, SC_AMPLIFIER_MOST_GAIN, "", error))
        return false;
    amplifier->gain = (float)gain;
    return true;
}

bool sc_video_amplifier_set_fade(sc_video_amplifier *amplifier, double fade, sc_error *error)
{
    if (!sc_check_range("fade", fade, 0, 1, "", error))
        return false;
    amplifier->fade = (float)fade;
    return true;
}

void sc_video_amplifier_set_clamp(sc_video_amplifier *amplifier, bool clamp)
{
    amplifier->clamp = clamp;
}

static treatment plan(const sc_video_amplifier *amplifier, const sc_locked_line *line)
{
    if (!line->line_locked)
        return (treatment){0};
    const sc_tv_family *family = line->raster->family;
    sc_tv_line place = sc_tv_line_at(line->raster, (uint64_t)line->number);
    // Until the field sync has been found any line may be picture, or may hold broad pulses.
    if (!line->field_locked)
        place = (sc_tv_line){.picture_start_us = family->picture_start_us,
                             .picture_end_us = family->picture_start_us + family->picture_us};
    const double per_us = amplifier->per_us;
    return (treatment){
        .blanking = sc_locked_line_blanking(line, 0),
        .drift = line->blanking_drift / (float)line->period,
        .black = line->field_locked ? family->black_v / -family->sync_v * line->sync_height : 0,
        .fade = place.row >= 0 ? amplifier->fade : 0,
        .fade_start =
            (float)(line->sync_at + (place.picture_start_us - 2 * FADE_MARGIN_US) * per_us),
        .fade_end = (float)(line->sync_at + (place.picture_end_us + 2 * FADE_MARGIN_US) * per_us),
        .fade_slope = (float)(1 / (FADE_MARGIN_US * per_us)),
        .lowest_faded = line->field_locked ? -INFINITY : -SYNC_DEPTH * line->sync_height,
    };
}

static SC_MULTIVERSION(void, amplify,
                       (const sc_video_amplifier *amplifier, treatment line, int first,
                        const float *in, float *out, int count),
                       (amplifier, line, first, in, out, count))
{
    const float gain = amplifier->gain;
    const float offset_kept = amplifier->clamp ? 0 : 1;
#pragma omp simd
    for (int n = 0; n < count; n++) {
        const float at = (float)(first + n);
        const float blanking = line.blanking + line.drift * at;
        const float level = sc_finite(in[n]) - blanking;
        const float since = at - line.fade_start, until = line.fade_end - at;
        const float inside = (since < until ? since : until) * line.fade_slope;
        // The black level starts at the picture's own edge, which is a margin further in.
        const float black = line.black * sc_clampf(inside - 1.5f, 0, 1);
        const float fade = level > line.lowest_faded ? line.fade * sc_clampf(inside, 0, 1) : 0;
        out[n] = gain * (level + fade * (black - level) + offset_kept * blanking);
    }
}

void sc_video_amplifier_run(sc_video_amplifier *amplifier, const float *in, float *out,
                            size_t count)
{
    for (size_t done = 0; done < count;) {
        sc_locked_line line = sc_tv_line_lock_coming(amplifier->lock);
        const int first = (int)(sc_tv_line_lock_written(amplifier->lock) - line.sample);
        const size_t part = sc_tv_line_lock_write(amplifier->lock, in + done, count - done);
        amplify(amplifier, plan(amplifier, &line), first, in + done, out + done, (int)part);
        done += part;
        sc_tv_line_lock_read(amplifier->lock, &line);
    }
}
