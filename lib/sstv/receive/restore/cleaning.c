// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/restore/cleaning.h"

#include "base/choice.h"
#include "sstv/receive/demodulate/guard_bands.h"
#include "sstv/receive/faults.h"
#include "sstv/receive/restore/carrier_canceller.h"
#include "sstv/receive/restore/envelope.h"
#include "sstv/receive/restore/fading_equaliser.h"
#include "sstv/receive/restore/harmonic_canceller.h"
#include "sstv/receive/restore/room_equaliser.h"
#include "sstv/receive/restore/roughness.h"

#include "sstv/receive/sync/time_fit.h"

#include <math.h>
#include <stdlib.h>

/// Either side of the picture, for the filters.
enum { MARGIN = 2 * SC_BASEBAND_RATE_HZ };

/// The variance, in samples, of the time of a pulse that has come by several paths.
static const double echo_variance = 4;

/// In the reverse of the order in which a signal meets the faults. A step has helped if it leaves
/// no more than so much of the rows' roughness; a filter must pay for its blur, and one as long as
/// a line can smooth anything. It has also helped if it raises the pulses over their noise by so
/// much and leaves the rows about as they were, for a beat or an echo can be the same in every row.
static const struct step {
    sc_cleaner *clean;
    double most_roughness, least_gain_db;
    const char *fault;
} steps[] = {
    {sc_cancel_harmonics, 0.985, 1, SC_FAULT_DISTORTION},
    {sc_cancel_carriers, 0.985, 1, SC_FAULT_CARRIER},
    {sc_equalise_room, 0, 6, SC_FAULT_ECHOES},
    {sc_equalise_fading, 0.95, 1, SC_FAULT_FADING},
};

/// The roughness of rows that are about as they were; and a fall in the pulses which shows that the
/// rows are smooth only because the picture has been lost.
static const double same_roughness = 1.04, most_loss_db = 12;

/// `gain_db` is NaN in a mode with no pulses, and then it is no objection.
static bool has_helped(const struct step *step, double roughness, double gain_db)
{
    return gain_db < step->least_gain_db
               ? roughness < step->most_roughness && gain_db > -most_loss_db
               : roughness < same_roughness;
}

static sc_passage passage_of(const sc_baseband *signal, const sc_time_base *base,
                             double audio_rate_hz)
{
    const double start = base->line[base->first].time - base->rhythm.sync_start;
    const double end = base->line[base->end - 1].time + base->period - base->rhythm.sync_start;
    return (sc_passage){llround(fmax(start, (double)signal->first)),
                        llround(fmin(end, (double)signal->end)),
                        base->period * base->rhythm.lines_per_cycle,
                        sc_survey_guard_bands(signal, base).snr_db,
                        sc_time_base_snr_db(base),
                        audio_rate_hz};
}

/// Measures the rows of lines that have been fitted to the signal. Echoes move a pulse but not the
/// whole of its line, so where there are any, a steadier time base is tried too.
static double steady_and_measure(const sc_baseband *signal, const sc_time_base *rough, bool echoes,
                                 sc_time_base *fitted)
{
    const double roughness = sc_roughness(signal, fitted);
    if (!echoes)
        return roughness;
    sc_time_base steady = *rough;
    steady.echo_variance = echo_variance;
    sc_time_base_fit(&steady, signal);
    const double steadied = sc_roughness(signal, &steady);
    if (steadied > roughness)
        return roughness;
    *fitted = steady;
    return steadied;
}

sc_baseband *sc_clean_and_fit(const sc_baseband *heard, double audio_rate_hz, sc_time_base *base,
                              sc_report *report)
{
    const sc_time_base rough = *base;
    sc_time_base_fit(base, heard);
    const sc_passage passage = passage_of(heard, base, audio_rate_hz);
    // Every step relies on FM's steady envelope.
    if (base->rhythm.am || passage.end <= passage.start)
        return NULL;
    const bool echoes = sc_envelope_follows_tone(heard, &passage);
    double best = echoes ? steady_and_measure(heard, &rough, true, base) : NAN;
    sc_baseband *kept = NULL, *trial = NULL;
    for (size_t i = 0; i < SC_COUNT(steps); i++) {
        trial = trial ? trial
                      : sc_baseband_excerpt(kept ? kept : heard, passage.start - MARGIN,
                                            passage.end + MARGIN);
        if (!trial || !steps[i].clean(trial, &passage))
            continue;
        best = isnan(best) ? sc_roughness(heard, base) : best;
        sc_time_base refitted = rough;
        sc_time_base_fit(&refitted, trial);
        const double roughness = steady_and_measure(trial, &rough, echoes, &refitted);
        const bool better = has_helped(&steps[i], roughness / best,
                                       sc_time_base_snr_db(&refitted) - sc_time_base_snr_db(base));
        sc_baseband_destroy(better ? kept : trial);
        if (better) {
            kept = trial;
            best = roughness;
            *base = refitted;
            sc_add_fault(report, steps[i].fault);
        }
        trial = NULL;
    }
    sc_baseband_destroy(trial);
    base->echoed_snr_db = echoes ? passage.snr_db : NAN;
    return kept;
}
