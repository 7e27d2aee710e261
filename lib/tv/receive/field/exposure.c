// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field/exposure.h"

#include "dsp/median.h"
#include "tv/receive/lock/sync_measure.h"

#include <math.h>

// The picture is metered at spots, wide enough to average out the subcarrier.
enum { SPOTS = 15, LINE_STEP = 8, BORDER_LINES = 20, MOST_LINES = 40, FEWEST_LINES = 6 };
#define FIRST_SPOT_US 12.5
#define SPOT_US 3.0
#define SPOT_NOISE 0.23f // of a line's `noise`

#define TOO_BRIGHT 1.12f  // cameras go a tenth over white
#define WILD_WHITES 4.0f  // no sync is so small that white would seem as bright as this
#define PEAK_DECAY 0.998f // in a field
#define AGREED 1.04f      // the picture and the burst are believed if both are too big by this much
#define BIG_BURST 1.1f    // one that agrees with a picture that is too bright
#define HUGE_BURST 1.6f   // one that is believed even in a dark scene: no channel lifts it by 4 dB

// Black is at blanking if this much of the picture is nearer to that than a black-level test bar.
#define DARK_PART 0.05f
#define DARK_SETUPS 0.3f

typedef struct {
    int lines;
    float peaks[MOST_LINES]; // of each line, in volts going by the sync
    int dark;                // spots
    float noise_v;           // of one spot
} reading;

static reading read_spots(const sc_tv_field *field)
{
    const sc_tv_family *family = field->raster->family;
    reading got = {0};
    for (int i = field->first_shown + BORDER_LINES; i < field->count - BORDER_LINES;
         i += LINE_STEP) {
        const sc_locked_line *line = &field->lines[i];
        if (!line->sync_seen)
            continue;
        const sc_tv_sync_probe probe = {line->video, field->rate_hz * 1e-6, line->sync_us};
        float peak = 0;
        for (int spot = 0; spot < SPOTS; spot++) {
            const double us = FIRST_SPOT_US + spot * SPOT_US;
            const float level = sc_tv_sync_level(probe, line->sync_at, us, us + SPOT_US) -
                                sc_locked_line_blanking(line, us * probe.per_us);
            const float volts = level * -family->sync_v / line->sync_height;
            peak = volts > peak && volts < WILD_WHITES * family->white_v ? volts : peak;
            got.dark += fabsf(volts) < DARK_SETUPS * family->black_v;
        }
        got.peaks[got.lines++] = peak;
        got.noise_v = SPOT_NOISE * line->noise * -family->sync_v;
    }
    return got;
}

void sc_exposure_meter(sc_exposure *exposure, const sc_tv_field *field, float burst)
{
    const sc_tv_family *family = field->raster->family;
    reading got = read_spots(field);
    if (got.lines >= FEWEST_LINES) {
        // The two brightest lines may have been caught by a jump in level.
        const float peak_v =
            sc_nth_smallest(got.peaks, got.lines, got.lines - 3) - 1.5f * got.noise_v;
        // A peak is held only once two fields have had it.
        const float peak = peak_v / family->white_v;
        exposure->held_peak = fmaxf(fminf(peak, exposure->peak), PEAK_DECAY * exposure->held_peak);
        exposure->peak = peak;
        exposure->no_setup |= (float)got.dark > DARK_PART * (float)(got.lines * SPOTS) &&
                              got.noise_v < DARK_SETUPS * family->black_v;
    }
    const float brightest = fmaxf(exposure->peak, exposure->held_peak);
    exposure->small_sync = brightest > (exposure->small_sync ? 1 : TOO_BRIGHT);

    float excess = exposure->small_sync ? brightest : 1;
    if (!exposure->small_sync && fminf(brightest, burst) > AGREED)
        excess = fminf(brightest, burst);
    if (burst > (exposure->small_sync ? BIG_BURST : HUGE_BURST) && excess < TOO_BRIGHT * burst)
        excess = burst;
    exposure->trim = 1 / excess;
}
