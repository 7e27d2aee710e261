// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/atv_demodulator.h"

#include "kernels/tv_radio.h"
#include "tv/receive/radio/ghost_canceller.h"
#include "tv/receive/radio/survey.h"
#include "tv/receive/radio/wishes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TYPICAL_MEAN_V 0.25f
#define SURVEY_REST_S 0.2 // between surveys, which keeps their cost small while there is no signal
#define LISTENING_REST_S 2.0 // between those that look only for a sound carrier
#define RETUNED_HZ 0.1e6
#define LOST_S 0.06        // with no field in lock
enum { HELD_LINES = 128 }; // for which a preview's levels stand in, while the lock is found again

// All that depends on the tuning.
typedef struct {
    sc_atv_tuning tuning;
    sc_tv_front_end *front;
    sc_ghost_canceller *ghosts; // NULL for FM
    sc_tv_line_lock *lock;
    float blanking; // of the last line in lock
    int held_lines;
} chain;

struct sc_atv_demodulator {
    sc_atv_wishes wishes;
    sc_atv_rates rates;
    size_t block, preview_size;
    chain chain;
    sc_atv_finding finding;
    size_t unlocked; // samples since a field was last in lock
    size_t unheard;  // samples since the last survey for which sound was wanted, and there was none
    bool wants_survey;
    size_t resting; // samples until the next are gathered for one
    float *gathered;
    size_t gathered_count;
    float *spare_video;
};

static void free_chain(chain *made)
{
    sc_tv_front_end_destroy(made->front);
    sc_ghost_canceller_destroy(made->ghosts);
    sc_tv_line_lock_destroy(made->lock);
}

static sc_tv_line_lock *create_lock(const sc_atv_demodulator *demodulator, sc_error *error)
{
    const sc_atv_rates *rates = &demodulator->rates;
    return sc_tv_line_lock_create(NULL, rates->rate_hz * rates->interpolation, error);
}

static bool tune(sc_atv_demodulator *demodulator, const sc_atv_tuning *tuning, sc_error *error)
{
    const sc_atv_rates rates = demodulator->rates;
    chain made = {*tuning, sc_tv_front_end_create(tuning, rates, error),
                  .lock = create_lock(demodulator, error)};
    if (tuning->system)
        made.ghosts = sc_ghost_canceller_create(rates.rate_hz * rates.interpolation,
                                                demodulator->block * rates.interpolation, error);
    const bool good = made.front && made.lock && (made.ghosts || !tuning->system);
    free_chain(good ? &demodulator->chain : &made);
    if (good)
        demodulator->chain = made;
    return good;
}

sc_atv_demodulator *sc_atv_demodulator_create(const sc_atv_reception *reception, sc_error *error)
{
    sc_atv_wishes wishes;
    if (!sc_atv_wishes_init(&wishes, reception, error))
        return NULL;
    sc_atv_demodulator *demodulator = sc_allocate(1, sizeof *demodulator, error);
    if (!demodulator)
        return NULL;
    const double rate_hz = reception->given.rate_hz;
    const size_t block = sc_atv_block(rate_hz);
    *demodulator = (sc_atv_demodulator){
        .wishes = wishes,
        .rates = {rate_hz, reception->doubled ? 2 : 1, reception->given.audio_rate_hz},
        .block = block,
        .preview_size = (size_t)ceil(SC_ATV_SURVEY_S * rate_hz / (double)block) * block,
        .wants_survey = true,
    };
    demodulator->gathered = sc_allocate(2 * demodulator->preview_size, sizeof(float), error);
    demodulator->spare_video = sc_allocate(2 * block, sizeof(float), error);
    if (demodulator->gathered && demodulator->spare_video &&
        tune(demodulator, &wishes.tuning, error))
        return demodulator;
    sc_atv_demodulator_destroy(demodulator);
    return NULL;
}

void sc_atv_demodulator_destroy(sc_atv_demodulator *demodulator)
{
    if (!demodulator)
        return;
    free_chain(&demodulator->chain);
    free(demodulator->gathered);
    free(demodulator->spare_video);
    free(demodulator);
}

size_t sc_atv_demodulator_block(const sc_atv_demodulator *demodulator)
{
    return demodulator->block;
}

size_t sc_atv_demodulator_preview_size(const sc_atv_demodulator *demodulator)
{
    return demodulator->preview_size;
}

bool sc_atv_demodulator_searching(const sc_atv_demodulator *demodulator)
{
    return demodulator->wants_survey;
}

sc_atv_finding sc_atv_demodulator_finding(const sc_atv_demodulator *demodulator)
{
    return demodulator->finding;
}

bool sc_atv_finding_is_news(const sc_atv_finding *before, const sc_atv_finding *now)
{
    const sc_atv_tuning *a = &before->signal, *b = &now->signal;
    return now->found &&
           (!before->found || before->conflict != now->conflict || a->system != b->system ||
            a->mirrored != b->mirrored || a->negative != b->negative ||
            a->sound.carrier_hz != b->sound.carrier_hz ||
            fabs(a->carrier_hz - b->carrier_hz) > RETUNED_HZ);
}

// The detector's output at blanking, and the gain from there to volts. For AM the carrier's
// strength at blanking sets the gain. For FM the blanking level shows the tuning error.
static void find_levels(chain *path, const sc_locked_line *line, float *blanking, float *gain)
{
    const sc_tv_family *family = path->tuning.standard->family;
    const sc_tv_system *system = path->tuning.system;
    if (line->line_locked)
        path->blanking = line->blanking;
    const bool known = line->line_locked || path->held_lines > 0;
    if (!system) {
        const float centre_v = (family->white_v + family->sync_v) / 2;
        *blanking = known ? path->blanking : path->tuning.emphasis ? -centre_v : 0;
        *gain = 1;
        return;
    }
    // No carrier at all lies this far below blanking.
    const float zero_v = system->sync_level * (family->white_v - family->sync_v) /
                             (system->white_level - system->sync_level) -
                         family->sync_v;
    const float mean = copysignf(sc_am_detector_mean(sc_tv_front_end_am(path->front)), zero_v);
    *blanking = known ? path->blanking : mean * zero_v / (zero_v + TYPICAL_MEAN_V);
    const float least = fabsf(mean) / 8 + 1e-9f;
    *gain = fabsf(zero_v) / (fabsf(*blanking) > least ? fabsf(*blanking) : least);
}

static size_t detect(sc_atv_demodulator *demodulator, const float *radio, float *video,
                     float *audio)
{
    chain *path = &demodulator->chain;
    const size_t audio_count = sc_tv_front_end_run(path->front, radio, video, audio);
    if (path->ghosts)
        sc_ghost_canceller_run(path->ghosts, video);
    demodulator->unlocked += demodulator->block;
    const size_t made = demodulator->block * (size_t)demodulator->rates.interpolation;
    for (size_t done = 0; done < made;) {
        sc_locked_line line = sc_tv_line_lock_coming(path->lock);
        const size_t count = sc_tv_line_lock_write(path->lock, video + done, made - done);
        float blanking, gain;
        find_levels(path, &line, &blanking, &gain);
        sc_tv_scale(video + done, gain, -gain * blanking, count);
        done += count;
        if (!sc_tv_line_lock_read(path->lock, &line))
            continue;
        if (line.field_locked && line.sync_seen)
            demodulator->unlocked = 0;
        if (path->ghosts && (line.line_locked || path->held_lines == 0))
            sc_ghost_canceller_learn(path->ghosts, &line);
        path->held_lines -= path->held_lines > 0;
    }
    return audio_count;
}

// Retunes, unless all was given and is working. The new detectors then learn from the samples.
static bool survey(sc_atv_demodulator *demodulator, const float *radio, size_t count)
{
    demodulator->gathered_count = demodulator->unheard = 0;
    demodulator->resting = (size_t)(SURVEY_REST_S * demodulator->rates.rate_hz);
    const sc_atv_capture capture = {radio, count, demodulator->rates};
    sc_atv_finding *finding = &demodulator->finding;
    sc_atv_tuning found;
    if (!sc_atv_survey(&capture, &found) ||
        (!demodulator->wants_survey && found.sound.carrier_hz == 0))
        return false;
    const sc_atv_wishes *wishes = &demodulator->wishes;
    const sc_atv_tuning tuning = sc_atv_wishes_apply(wishes, &found, &finding->conflict);
    finding->signal = found;
    finding->found = true;
    demodulator->wants_survey = false;
    const bool working = sc_tv_line_lock_coming(demodulator->chain.lock).field_locked;
    const bool heard = demodulator->chain.tuning.sound.carrier_hz == tuning.sound.carrier_hz ||
                       tuning.sound.carrier_hz == 0;
    if ((working && heard && wishes->standard && wishes->modulation && !found.mirrored) ||
        !tune(demodulator, &tuning, NULL))
        return false;
    for (size_t first = 0; first + demodulator->block <= count; first += demodulator->block)
        detect(demodulator, radio + 2 * first, demodulator->spare_video, NULL);
    return true;
}

void sc_atv_demodulator_preview(sc_atv_demodulator *demodulator, const float *radio, size_t count)
{
    chain *path = &demodulator->chain;
    sc_tv_line_lock *lock =
        survey(demodulator, radio, count) ? create_lock(demodulator, NULL) : NULL;
    if (!lock)
        return;
    path->held_lines = sc_tv_line_lock_coming(path->lock).line_locked ? HELD_LINES : 0;
    sc_tv_line_lock_destroy(path->lock);
    path->lock = lock;
    if (path->tuning.system)
        sc_am_detector_skip(sc_tv_front_end_am(path->front));
}

size_t sc_atv_demodulator_run(sc_atv_demodulator *demodulator, const float *radio, float *video,
                              float *audio)
{
    const size_t block = demodulator->block;
    const size_t audio_count = detect(demodulator, radio, video, audio);
    if (demodulator->resting > 0) {
        demodulator->resting -= demodulator->resting < block ? demodulator->resting : block;
        return audio_count;
    }
    demodulator->wants_survey |=
        (double)demodulator->unlocked > LOST_S * demodulator->rates.rate_hz;
    // A signal that fades in is found before its sound is strong enough to be.
    if (audio && demodulator->chain.tuning.sound.carrier_hz == 0)
        demodulator->unheard += block;
    if (demodulator->wants_survey ||
        (double)demodulator->unheard > LISTENING_REST_S * demodulator->rates.rate_hz) {
        memcpy(demodulator->gathered + 2 * demodulator->gathered_count, radio,
               2 * block * sizeof *radio);
        demodulator->gathered_count += block;
        if (demodulator->gathered_count == demodulator->preview_size)
            survey(demodulator, demodulator->gathered, demodulator->preview_size);
    }
    return audio_count;
}
