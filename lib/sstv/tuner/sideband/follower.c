// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/tuner/sideband/follower.h"

#include <math.h>

/// Standard deviations: of the first tuning, of the first slope without a header and with one, and
/// of its change in a second. The space station's slope on 70 cm changes by up to 3 Hz a second in
/// each second.
#define FIRST_HZ 12.0
#define UNKNOWN_HZ_PER_S 40.0
#define MEASURED_HZ_PER_S 12.0
#define WANDER_HZ_PER_S 2.0
/// The receiver follows a drift of less than this by itself.
#define STILL_HZ 45.0
/// How fast the tuning may close on the estimate.
#define CATCH_UP_S 1.0
/// A slope is not carried further than this without pulses.
#define COASTING_S 20.0

static double hop_start_s(void)
{
    return sc_window_time_s(SC_WINDOW_MARGIN);
}

sc_sideband_follower sc_sideband_follower_start(sc_sideband_signal signal, double channel_hz)
{
    signal.carrier.hz += channel_hz;
    const double doubt_hz_per_s =
        signal.evidence == SC_SIDEBAND_HEADER ? MEASURED_HZ_PER_S : UNKNOWN_HZ_PER_S;
    return (sc_sideband_follower){
        .side = signal.side,
        .certain = signal.evidence >= SC_SIDEBAND_LINES,
        .carrier = signal.carrier,
        .variance_hz = FIRST_HZ * FIRST_HZ,
        .variance_slope = doubt_hz_per_s * doubt_hz_per_s,
        .moving = signal.carrier.hz_per_s != 0,
        .tuned_hz = signal.carrier.hz + signal.carrier.hz_per_s * hop_start_s(),
        .no_pulse_s = signal.evidence >= SC_SIDEBAND_LINES ? 0 : INFINITY,
    };
}

void sc_sideband_follower_advance(sc_sideband_follower *follower)
{
    follower->no_pulse_s += SC_HOP_S;
    if (follower->no_pulse_s > COASTING_S) {
        follower->carrier.hz_per_s = 0;
        return;
    }
    follower->carrier.hz += follower->carrier.hz_per_s * SC_HOP_S;
    follower->variance_hz +=
        SC_HOP_S * (2 * follower->covariance + SC_HOP_S * follower->variance_slope);
    follower->covariance += SC_HOP_S * follower->variance_slope;
    follower->variance_slope += WANDER_HZ_PER_S * WANDER_HZ_PER_S * SC_HOP_S;
}

void sc_sideband_follower_take(sc_sideband_follower *follower,
                               const sc_sideband_agreement *agreement, double channel_hz)
{
    for (int n = 0; follower->certain && n < agreement->pulses; n++) {
        const double t = agreement->pulse[n].time_s;
        const double with_hz = follower->variance_hz + t * follower->covariance;
        const double with_slope = follower->covariance + t * follower->variance_slope;
        const double variance = with_hz + t * with_slope + agreement->pulse[n].variance_hz;
        const double surprise = channel_hz + agreement->pulse[n].carrier_hz - follower->carrier.hz -
                                t * follower->carrier.hz_per_s;
        follower->carrier.hz += with_hz / variance * surprise;
        follower->carrier.hz_per_s += with_slope / variance * surprise;
        follower->variance_hz -= with_hz * with_hz / variance;
        follower->covariance -= with_hz * with_slope / variance;
        follower->variance_slope -= with_slope * with_slope / variance;
        follower->no_pulse_s = 0;
        follower->moving |= fabs(follower->carrier.hz - follower->tuned_hz) > STILL_HZ;
    }
}

sc_chirp sc_sideband_follower_tune(sc_sideband_follower *follower, double channel_hz, double *turns)
{
    const double t = hop_start_s();
    const double behind_hz =
        follower->carrier.hz + follower->carrier.hz_per_s * t - follower->tuned_hz;
    const double hz_per_s =
        follower->moving ? follower->carrier.hz_per_s + behind_hz / CATCH_UP_S : 0;
    const sc_chirp chirp = {follower->tuned_hz - channel_hz - hz_per_s * t, hz_per_s};
    // The channel's own oscillator has turned since the start of the window.
    *turns = follower->turns - channel_hz * SC_WINDOW_MARGIN / SC_CHANNEL_RATE_HZ -
             t * (chirp.hz + hz_per_s / 2 * t);
    follower->turns =
        fmod(follower->turns + SC_HOP_S * (follower->tuned_hz + hz_per_s / 2 * SC_HOP_S), 1);
    follower->tuned_hz += hz_per_s * SC_HOP_S;
    return chirp;
}
