// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/station.h"

#include <math.h>

/// The middle of SSTV's tones, and how far to each side of it a sideband reaches.
#define TONES_HZ 1750.0
#define SIDEBAND_REACH_HZ 1500.0
#define FM_REACH_HZ 4800.0
/// An FM carrier is expected to go on as it was for this long.
#define FM_COASTING_S 5.0
/// The longest line, in Scottie DX, lasts 1.05 s.
#define LONGEST_LINE_S 1.5
/// A header that is nearer than this to the tuning leaves it alone.
#define SAME_TUNING_HZ 25.0

/// How long each kind of hearing keeps the tuner. SSTV must soon give way to another picture, which
/// may be the real one. A sideband's tuning is kept through a long fade, since it could not be
/// found again so exactly.
static const double claims_s[2][SC_HEARD_COUNT] = {
    {[SC_HEARD_CARRIER] = 1, [SC_HEARD_MODULATION] = 5, [SC_HEARD_TONE] = 2, [SC_HEARD_SSTV] = 0.6},
    {[SC_HEARD_CARRIER] = 1, [SC_HEARD_MODULATION] = 5, [SC_HEARD_TONE] = 5, [SC_HEARD_SSTV] = 2},
};
#define LONGEST_FADE_S 60.0
/// A plain part of a picture is one steady tone.
#define PLAIN_PART_S 10.0

static int side_of(sc_signal_kind kind)
{
    return kind == SC_SIGNAL_USB ? 1 : kind == SC_SIGNAL_LSB ? -1 : 0;
}

sc_station sc_station_make(double hz, sc_signal_kind kind)
{
    sc_station station = {
        .is_sideband = side_of(kind) != 0,
        .fm = {.carrier.hz = hz, .clear_hz = INFINITY},
        .sideband = sc_sideband_follower_start((sc_sideband_signal){.side = side_of(kind)}, hz),
        .since_steady_s = INFINITY,
    };
    for (int heard = SC_HEARD_CARRIER; heard < SC_HEARD_COUNT; heard++)
        station.since_s[heard] = INFINITY;
    return station;
}

void sc_station_advance(sc_station *station)
{
    for (int heard = SC_HEARD_CARRIER; heard < SC_HEARD_COUNT; heard++)
        station->since_s[heard] += SC_HOP_S;
    station->since_steady_s += SC_HOP_S;
    if (station->since_s[SC_HEARD_CARRIER] > FM_COASTING_S)
        station->fm.carrier.hz_per_s = 0;
    station->fm.carrier.hz += station->fm.carrier.hz_per_s * SC_HOP_S;
    sc_access_tone_advance(&station->fm.access_tone);
    sc_sideband_follower_advance(&station->sideband);
}

double sc_station_carrier_hz(const sc_station *station)
{
    return station->is_sideband ? station->sideband.carrier.hz : station->fm.carrier.hz;
}

double sc_station_middle_hz(const sc_station *station)
{
    return sc_station_carrier_hz(station) +
           (station->is_sideband ? station->sideband.side * TONES_HZ : 0);
}

double sc_station_reach_hz(const sc_station *station)
{
    return sc_station_has_fm_tone(station) ? FM_REACH_HZ : SIDEBAND_REACH_HZ;
}

bool sc_station_has_fm_tone(const sc_station *station)
{
    return !station->is_sideband && station->since_s[SC_HEARD_TONE] < FM_COASTING_S &&
           (station->heard >= SC_HEARD_TONE || station->heard == SC_HEARD_NOTHING ||
            station->since_s[SC_HEARD_TONE] < 2.5 * SC_HOP_S);
}

sc_heard sc_station_claim(const sc_station *station)
{
    const double since_sstv_s = station->since_s[SC_HEARD_SSTV];
    if (station->heard == SC_HEARD_TONE && since_sstv_s < PLAIN_PART_S)
        return SC_HEARD_SSTV;
    sc_heard claim = SC_HEARD_SSTV;
    while (claim > SC_HEARD_NOTHING &&
           station->since_s[claim] > claims_s[station->is_sideband][claim])
        claim--;
    const sc_heard in_a_fade = station->is_sideband ? SC_HEARD_TONE : SC_HEARD_MODULATION;
    return since_sstv_s < LONGEST_FADE_S && claim < in_a_fade ? in_a_fade : claim;
}

static void hear(sc_station *station, sc_heard heard, double power, double noise)
{
    station->heard = heard;
    station->carrier_to_noise_hz = power / noise;
    for (int each = SC_HEARD_CARRIER; each <= (int)heard; each++)
        station->since_s[each] = 0;
}

static sc_fm_signal look_for_fm(const sc_station *station, const sc_station_view *view)
{
    const double hz = view->pinned ? sc_station_carrier_hz(station) : sc_station_middle_hz(station);
    const sc_fm_hints hints = {
        .expected = {hz - view->channel_hz,
                     station->is_sideband ? 0 : station->fm.carrier.hz_per_s},
        .expected_tone = station->fm.access_tone,
        .following = !station->is_sideband && station->since_s[SC_HEARD_CARRIER] < FM_COASTING_S,
        .pinned = view->pinned,
        .access_tone_hz = view->access_tone_hz,
    };
    sc_fm_signal signal = sc_fm_finder_look(view->fm_finder, view->window, view->survey, hints);
    signal.carrier.hz += view->channel_hz;
    return signal;
}

static void take_fm(sc_station *station, const sc_fm_signal *signal)
{
    if (station->is_sideband)
        *station = sc_station_make(signal->carrier.hz, SC_SIGNAL_FM);
    const sc_fm_signal expected = station->fm;
    station->fm = *signal;
    hear(station, signal->heard, signal->power, signal->noise);
    if (signal->heard < SC_HEARD_TONE && !signal->has_line && sc_station_has_fm_tone(station)) {
        station->fm.carrier = expected.carrier;
        station->fm.access_tone = expected.access_tone;
    }
}

/// Whether a finding should replace the tuning that the station has.
static bool outranks(const sc_sideband_signal *found, const sc_station *station, bool fits,
                     double channel_hz)
{
    const sc_sideband_follower *now = &station->sideband;
    if (!station->is_sideband || isinf(station->since_s[SC_HEARD_TONE]))
        return found->evidence != SC_SIDEBAND_NONE;
    if (found->evidence == SC_SIDEBAND_HEADER)
        return found->side != now->side ||
               fabs(found->carrier.hz + channel_hz - now->tuned_hz) > SAME_TUNING_HZ;
    if (fits)
        return false;
    // A guess would undo the tuning of a station whose operator is now talking.
    return found->evidence == SC_SIDEBAND_LINES ||
           (found->evidence == SC_SIDEBAND_GUESS && !now->certain &&
            station->since_s[SC_HEARD_TONE] > LONGEST_LINE_S);
}

static void hear_sideband(sc_station *station, const sc_station_view *view, bool fits)
{
    const double hz = sc_station_middle_hz(station) - view->channel_hz;
    const bool pulsing = station->sideband.no_pulse_s < LONGEST_LINE_S;
    hear(station,
         fits ? (pulsing ? SC_HEARD_SSTV : SC_HEARD_TONE)
         : sc_survey_occupied(view->survey, hz, SIDEBAND_REACH_HZ) ? SC_HEARD_MODULATION
                                                                   : SC_HEARD_NOTHING,
         sc_survey_power(view->survey, hz, SIDEBAND_REACH_HZ), view->survey->noise);
}

static bool check_sideband(sc_station *station, const sc_station_view *view)
{
    sc_sideband_follower *follower = &station->sideband;
    const sc_sideband_agreement agreement = sc_sideband_check(
        view->transforms, view->window, view->survey,
        (sc_chirp){follower->carrier.hz - view->channel_hz, follower->carrier.hz_per_s},
        follower->side);
    if (!view->pinned)
        sc_sideband_follower_take(follower, &agreement, view->channel_hz);
    else if (agreement.pulses)
        follower->no_pulse_s = 0;
    return agreement.fits;
}

static sc_sideband_signal look_for_sideband(const sc_station *station, const sc_station_view *view,
                                            const sc_fm_signal *fm)
{
    const int side = side_of(view->kind);
    if (!view->pinned) {
        // A station on trial is where the scanner saw it, however loud its neighbours are.
        const double near_hz = station->is_sideband || isinf(station->since_s[SC_HEARD_CARRIER])
                                   ? sc_station_middle_hz(station)
                                   : fm->carrier.hz;
        return sc_sideband_find(view->transforms, view->window, view->survey,
                                near_hz - view->channel_hz, side);
    }
    const double hz = sc_station_carrier_hz(station) - view->channel_hz;
    const bool upper = sc_survey_power(view->survey, hz + TONES_HZ, SIDEBAND_REACH_HZ / 2) >
                       sc_survey_power(view->survey, hz - TONES_HZ, SIDEBAND_REACH_HZ / 2);
    const int louder = side ? side : upper ? 1 : -1;
    sc_sideband_signal found = sc_sideband_find(view->transforms, view->window, view->survey,
                                                hz + louder * TONES_HZ, louder);
    found.carrier = (sc_chirp){hz, 0};
    return found;
}

/// To a sideband's finder, an FM carrier is a plain picture, and a syllable on it a sync pulse. But
/// a picture's tone is broken in every line, so an unbroken one can be overruled only by a header.
static bool is_fm_carrier(const sc_station *station, bool unbroken)
{
    if (!station->is_sideband)
        return unbroken || station->since_steady_s < LONGEST_LINE_S;
    return unbroken && !station->had_header && station->sideband.no_pulse_s > LONGEST_LINE_S;
}

void sc_station_examine(sc_station *station, const sc_station_view *view)
{
    const bool fits = station->is_sideband && check_sideband(station, view);
    // While its pulses go on, a picture is not left for anything.
    if (fits && station->sideband.no_pulse_s < LONGEST_LINE_S) {
        hear_sideband(station, view, true);
        return;
    }
    sc_fm_signal fm = station->fm;
    if (!side_of(view->kind)) {
        fm = look_for_fm(station, view);
        if (fm.heard >= SC_HEARD_TONE || view->kind == SC_SIGNAL_FM ||
            (sc_station_has_fm_tone(station) && station->since_s[SC_HEARD_TONE] < LONGEST_LINE_S)) {
            take_fm(station, &fm);
            return;
        }
    }
    sc_sideband_signal found = look_for_sideband(station, view, &fm);
    // An FM carrier that speech or an access tone swings is a moving tone too.
    if (found.evidence == SC_SIDEBAND_GUESS && !side_of(view->kind) && fm.access_tone.hz > 0)
        found.evidence = SC_SIDEBAND_NONE;
    const bool unbroken = fm.steady && found.evidence < SC_SIDEBAND_LINES,
               header = found.evidence == SC_SIDEBAND_HEADER;
    if (!side_of(view->kind) && !header && is_fm_carrier(station, unbroken)) {
        take_fm(station, &fm);
        station->since_steady_s = unbroken ? 0 : station->since_steady_s;
    } else if (outranks(&found, station, fits, view->channel_hz)) {
        *station = sc_station_make(0, SC_SIGNAL_USB);
        station->had_header = header;
        station->sideband = sc_sideband_follower_start(found, view->channel_hz);
        hear_sideband(station, view, true);
    } else if (station->is_sideband &&
               (side_of(view->kind) || station->sideband.certain ||
                station->since_s[SC_HEARD_TONE] < LONGEST_LINE_S || fm.heard == SC_HEARD_NOTHING)) {
        if (header) {
            station->had_header = station->sideband.certain = true;
            station->sideband.no_pulse_s = 0;
        }
        hear_sideband(station, view, fits);
    } else {
        take_fm(station, &fm);
    }
}
