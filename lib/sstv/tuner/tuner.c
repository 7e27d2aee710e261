// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/tuner.h"

#include "base/choice.h"
#include "sstv/tuner/audio_queue.h"
#include "sstv/tuner/band/scanner.h"
#include "sstv/tuner/fm/circle_fit.h"
#include "sstv/tuner/fm/detector.h"
#include "sstv/tuner/sideband/detector.h"
#include "sstv/tuner/station.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A signal is followed this far out of the span.
#define DOPPLER_HZ 10000.0
/// A signal's strongest part may lie this far from its carrier.
#define OFF_CARRIER_HZ 2400.0
/// A channel stays where it is until its signal is this far from the middle.
#define RECENTRE_HZ 700.0
/// A station that turns up this near to the last one is taken for it.
#define SAME_STATION_HZ 2000.0

enum { AUDITIONS = 3 }; ///< in a hop, at most

static const char *const signal_names[] = {"auto", "fm", "usb", "lsb"};
static const char *const detector_names[] = {"auto", "coherent", "discriminator"};
static const char *const emphasis_names[] = {"auto", "on", "off"};

typedef struct {
    double hz;
    sc_window raw; ///< as it was cut
} channel;

struct sc_tuner {
    double rate_hz, audio_rate_hz, offset_hz, low_hz, high_hz;
    sc_fm_choices fm_choices;
    sc_station_view view;

    sc_band *band;
    sc_scanner *scanner;
    sc_fm_detector *fm_detector;
    sc_sideband_detector *sideband_detector;
    sc_audio_queue *queue;

    sc_station station;
    channel tuned, trial;
    sc_window window; ///< one of those two, at a power of 1
    double amplitude;
    sc_survey survey;
    float audio[SC_WINDOW_BLOCK];
    sc_tuner_status status;

    int64_t hops, written;
    int64_t padding; ///< zeros that brought the last of the input out
    bool finished;
};

static bool check_range(const sc_tuner_options *options, sc_error *error)
{
    return sc_check_range("the rate of I and Q", options->rate_hz, 12000, 20e6, "Hz", error) &&
           sc_check_range("the audio rate", options->audio_rate_hz, 8000, 192000, "Hz", error) &&
           sc_check_range("the offset", options->offset_hz, -options->rate_hz / 2,
                          options->rate_hz / 2, "Hz", error);
}

#define CHOOSE(what, options, error)                                                               \
    SC_CHOOSE(#what, (options)->what ? (options)->what : "auto", what##_names, error)

bool sc_tuner_check_choices(const sc_tuner_options *options, sc_error *error)
{
    return CHOOSE(signal, options, error) >= 0 && CHOOSE(detector, options, error) >= 0 &&
           CHOOSE(emphasis, options, error) >= 0 &&
           sc_check_range("the span", options->span_hz, 0, 20e6, "Hz", error) &&
           (options->deviation_hz == 0 ||
            sc_check_range("the deviation", options->deviation_hz, 1000, 6000, "Hz", error)) &&
           (options->access_tone_hz <= 0 ||
            sc_check_range("the access tone", options->access_tone_hz, 60, 260, "Hz", error));
}

bool sc_tuner_configure(sc_tuner *tuner, const sc_tuner_options *options, sc_error *error)
{
    if (!sc_tuner_check_choices(options, error))
        return false;
    const int kind = CHOOSE(signal, options, NULL);
    if (tuner->hops == 0 || kind != (int)tuner->view.kind || options->pinned != tuner->view.pinned)
        tuner->station = sc_station_make(tuner->offset_hz, kind);
    tuner->view.kind = kind;
    tuner->view.pinned = options->pinned;
    tuner->view.access_tone_hz = options->access_tone_hz;
    tuner->fm_choices = (sc_fm_choices){CHOOSE(detector, options, NULL),
                                        CHOOSE(emphasis, options, NULL), options->deviation_hz};
    return true;
}

static bool make_parts(sc_tuner *tuner, double span_hz, sc_error *error)
{
    sc_station_view *view = &tuner->view;
    view->window = &tuner->window;
    view->survey = &tuner->survey;
    view->transforms = sc_transforms_create(error);
    view->fm_finder = sc_fm_finder_create(view->transforms, error);
    tuner->fm_detector = sc_fm_detector_create(view->transforms, error);
    tuner->sideband_detector = sc_sideband_detector_create(view->transforms, error);
    tuner->queue = sc_audio_queue_create(tuner->audio_rate_hz, error);
    tuner->band = sc_band_create(tuner->rate_hz, tuner->offset_hz,
                                 span_hz / 2 + DOPPLER_HZ + SC_CHANNEL_EDGE_HZ, error);
    if (tuner->band)
        tuner->scanner =
            sc_scanner_create(sc_band_newest(tuner->band), tuner->low_hz - OFF_CARRIER_HZ,
                              tuner->high_hz + OFF_CARRIER_HZ, error);
    return view->transforms && view->fm_finder && tuner->fm_detector && tuner->sideband_detector &&
           tuner->queue && tuner->scanner;
}

sc_tuner *sc_tuner_create(const sc_tuner_options *options, sc_error *error)
{
    sc_tuner *tuner = check_range(options, error) ? sc_allocate(1, sizeof *tuner, error) : NULL;
    if (!tuner)
        return NULL;
    const double span_hz = options->span_hz > 0 ? options->span_hz : 2 * options->rate_hz;
    tuner->rate_hz = options->rate_hz;
    tuner->audio_rate_hz = options->audio_rate_hz;
    tuner->offset_hz = options->offset_hz;
    tuner->low_hz = fmax(options->offset_hz - span_hz / 2, -options->rate_hz / 2);
    tuner->high_hz = fmin(options->offset_hz + span_hz / 2, options->rate_hz / 2);
    tuner->tuned.hz = NAN;
    tuner->status = (sc_tuner_status){.signal = "none",
                                      .offset_hz = options->offset_hz,
                                      .cn0_db_hz = NAN,
                                      .deviation_hz = NAN,
                                      .access_tone_hz = NAN};
    if (sc_tuner_configure(tuner, options, error) && make_parts(tuner, span_hz, error))
        return tuner;
    sc_tuner_destroy(tuner);
    return NULL;
}

void sc_tuner_destroy(sc_tuner *tuner)
{
    if (!tuner)
        return;
    sc_band_destroy(tuner->band);
    sc_scanner_destroy(tuner->scanner);
    sc_fm_finder_destroy(tuner->view.fm_finder);
    sc_fm_detector_destroy(tuner->fm_detector);
    sc_sideband_detector_destroy(tuner->sideband_detector);
    sc_audio_queue_destroy(tuner->queue);
    sc_transforms_destroy(tuner->view.transforms);
    free(tuner);
}

static void cut(sc_tuner *tuner, channel *into, double hz)
{
    into->hz = SC_CHANNEL_GRID_HZ * round(hz / SC_CHANNEL_GRID_HZ);
    sc_band_cut(tuner->band, into->hz, 0, &into->raw);
}

/// Only the window's last hop is new, unless the station has moved.
static void keep_up(sc_tuner *tuner)
{
    enum { KEPT = SC_WINDOW - SC_WINDOW_HOP };
    channel *tuned = &tuner->tuned;
    const double hz = sc_station_middle_hz(&tuner->station);
    if (!(fabs(hz - tuned->hz) < RECENTRE_HZ)) {
        cut(tuner, tuned, hz);
        return;
    }
    memmove(tuned->raw.i, tuned->raw.i + SC_WINDOW_HOP, KEPT * sizeof(float));
    memmove(tuned->raw.q, tuned->raw.q + SC_WINDOW_HOP, KEPT * sizeof(float));
    sc_band_cut(tuner->band, tuned->hz, KEPT, &tuned->raw);
}

static void normalise(sc_tuner *tuner, const channel *from)
{
    double energy = 0;
#pragma omp simd reduction(+ : energy)
    for (int n = 0; n < SC_WINDOW; n++)
        energy += (double)from->raw.i[n] * from->raw.i[n] + (double)from->raw.q[n] * from->raw.q[n];
    tuner->amplitude = sqrt(energy / SC_WINDOW) + 1e-20;
    const float scale = (float)(1 / tuner->amplitude);
    for (int n = 0; n < SC_WINDOW; n++) {
        tuner->window.i[n] = scale * from->raw.i[n];
        tuner->window.q[n] = scale * from->raw.q[n];
    }
}

static double edge_hz(const sc_tuner *tuner)
{
    return fmin(SC_CHANNEL_EDGE_HZ, 0.46 * tuner->rate_hz);
}

static void examine(sc_tuner *tuner, const channel *from, sc_station *station)
{
    normalise(tuner, from);
    sc_survey_take(&tuner->survey, tuner->view.transforms, &tuner->window, edge_hz(tuner));
    tuner->view.channel_hz = from->hz;
    sc_station_examine(station, &tuner->view);
}

static bool within(const sc_tuner *tuner, const sc_station *station, double slack_hz)
{
    const double carrier_hz = sc_station_carrier_hz(station),
                 middle_hz = sc_station_middle_hz(station);
    return fmax(carrier_hz, middle_hz) > tuner->low_hz - slack_hz &&
           fmin(carrier_hz, middle_hz) < tuner->high_hz + slack_hz;
}

/// Listens to the band's other signals, and takes one that is more like SSTV.
static void audition(sc_tuner *tuner)
{
    sc_station *station = &tuner->station;
    sc_scanner_scan(tuner->scanner, sc_band_newest(tuner->band));
    if (station->heard > SC_HEARD_NOTHING)
        sc_scanner_skip(tuner->scanner,
                        sc_station_middle_hz(station) - sc_station_reach_hz(station),
                        sc_station_middle_hz(station) + sc_station_reach_hz(station));
    double hz;
    for (int n = 0;
         n < AUDITIONS && sc_station_claim(station) < SC_HEARD_SSTV &&
         sc_scanner_next(tuner->scanner, sc_station_claim(station) == SC_HEARD_NOTHING, &hz);
         n++) {
        sc_station other = sc_station_make(hz, SC_SIGNAL_FM);
        cut(tuner, &tuner->trial, hz);
        examine(tuner, &tuner->trial, &other);
        if (other.heard <= sc_station_claim(station) || !within(tuner, &other, RECENTRE_HZ))
            continue;
        if (fabs(sc_station_middle_hz(&other) - sc_station_middle_hz(station)) > SAME_STATION_HZ)
            sc_fm_detector_reset(tuner->fm_detector);
        *station = other;
    }
}

static void detect(sc_tuner *tuner)
{
    sc_station *station = &tuner->station;
    const bool locked = station->heard > SC_HEARD_NOTHING;
    sc_tuner_status *status = &tuner->status;
    *status = (sc_tuner_status){
        .signal = !locked                      ? "none"
                  : !station->is_sideband      ? "fm"
                  : station->sideband.side > 0 ? "usb"
                                               : "lsb",
        .locked = locked,
        .sstv = station->heard >= SC_HEARD_TONE,
        .offset_hz = sc_station_carrier_hz(station),
        .cn0_db_hz = locked ? 10 * log10(fmax(station->carrier_to_noise_hz, 1)) : NAN,
        .deviation_hz = NAN,
        .access_tone_hz = NAN,
        .time_s = (double)(tuner->hops + 1) * SC_HOP_S,
    };
    normalise(tuner, &tuner->tuned);
    if (station->is_sideband) {
        double turns;
        const sc_chirp carrier =
            sc_sideband_follower_tune(&station->sideband, tuner->tuned.hz, &turns);
        sc_sideband_detector_run(tuner->sideband_detector, &tuner->window, tuner->amplitude,
                                 carrier, turns, station->sideband.side, tuner->audio);
        return;
    }
    sc_fm_signal signal = station->fm;
    signal.carrier.hz -= tuner->tuned.hz;
    if (sc_station_has_fm_tone(station) && signal.heard < SC_HEARD_TONE) {
        signal.heard = SC_HEARD_TONE;
        signal.has_line = false;
    }
    if (tuner->tuned.hz == 0 && locked)
        sc_circle_centre(&tuner->window,
                         signal.noise * fmin(SC_CHANNEL_RATE_HZ, tuner->rate_hz) * 0.93);
    const sc_fm_outcome outcome = sc_fm_detector_run(tuner->fm_detector, &tuner->window, &signal,
                                                     tuner->fm_choices, tuner->audio);
    status->coherent = outcome.coherent;
    status->emphasis = outcome.emphasis;
    status->deviation_hz = status->sstv ? outcome.deviation_hz : NAN;
    status->access_tone_hz = signal.access_tone.hz > 0 ? signal.access_tone.hz : NAN;
}

static void follow_or_search(sc_tuner *tuner)
{
    sc_station *station = &tuner->station;
    const sc_station before = *station;
    examine(tuner, &tuner->tuned, station);
    if (!tuner->view.pinned) {
        // A channel is wider than a narrow span, and may hear what the user meant to leave out.
        if (within(tuner, &before, RECENTRE_HZ) && !within(tuner, station, RECENTRE_HZ) &&
            fabs(sc_station_carrier_hz(station) - sc_station_carrier_hz(&before)) > RECENTRE_HZ) {
            *station = before;
            station->heard = SC_HEARD_NOTHING;
            station->fm.noise = tuner->survey.noise;
        }
        if (sc_station_claim(station) < SC_HEARD_SSTV)
            audition(tuner);
    }
    if (fabs(sc_station_middle_hz(station) - tuner->tuned.hz) >= RECENTRE_HZ)
        cut(tuner, &tuner->tuned, sc_station_middle_hz(station));
}

static void step(sc_tuner *tuner)
{
    sc_station *station = &tuner->station;
    sc_station_advance(station);
    if (tuner->view.pinned)
        station->fm.carrier.hz = tuner->offset_hz;
    else if (!within(tuner, station, DOPPLER_HZ))
        *station = sc_station_make(tuner->offset_hz, tuner->view.kind);
    keep_up(tuner);
    // The last window is mostly zeros, and would mislead.
    if (tuner->hops == 0 || (double)tuner->padding / tuner->rate_hz < sc_window_time_s(SC_WINDOW))
        follow_or_search(tuner);
    detect(tuner);
    sc_audio_queue_add(tuner->queue, tuner->audio);
    sc_band_advance(tuner->band);
    tuner->hops++;
}

size_t sc_tuner_write(sc_tuner *tuner, const float *samples, size_t count)
{
    if (count == 0)
        return 0;
    tuner->finished = false;
    const size_t taken = sc_band_write(tuner->band, samples, count);
    tuner->written += (int64_t)taken + tuner->padding;
    tuner->padding = 0;
    return taken;
}

void sc_tuner_finish(sc_tuner *tuner)
{
    tuner->finished = true;
}

size_t sc_tuner_read(sc_tuner *tuner, float *audio, size_t room)
{
    // A hop's audio is let out as the next hop comes in, so that a sound card is fed steadily.
    if (tuner->finished || !sc_band_full(tuner->band)) {
        const double due_s =
            (double)tuner->written / tuner->rate_hz - (tuner->finished ? 0 : SC_TUNER_DELAY_S);
        const int64_t left =
            llround(due_s * tuner->audio_rate_hz) - sc_audio_queue_taken(tuner->queue);
        if (left <= 0)
            return 0;
        room = room < (size_t)left ? room : (size_t)left;
    }
    if (sc_audio_queue_waiting(tuner->queue) == 0) {
        if (tuner->finished)
            tuner->padding += (int64_t)sc_band_write(tuner->band, NULL, SIZE_MAX);
        if (!sc_band_full(tuner->band))
            return 0;
        step(tuner);
    }
    const size_t waiting = sc_audio_queue_waiting(tuner->queue);
    room = room < waiting ? room : waiting;
    sc_audio_queue_take(tuner->queue, audio, room);
    return room;
}

sc_tuner_status sc_tuner_report(const sc_tuner *tuner)
{
    return tuner->status;
}
