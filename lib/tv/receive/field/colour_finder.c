// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/field/colour_finder.h"

#include "tv/receive/field/burst_track.h"

#include <math.h>
#include <stdlib.h>

// The colour killer. A few lines of noise can look like anything, so they must be more coherent.
#define WEAKEST 0.1f // of the standard level
#define LEAST_COHERENCE 0.1f
#define NOISE_COHERENCE 3.0f // over the root of the number of lines
#define SURE_COHERENCE 0.95f
#define LEAST_SECAM_MATCH 0.3
#define EASE_WHEN_ON 0.4f // it takes less to keep the colour on than to turn it on
enum { FEWEST_LINES = 4 };

struct sc_colour_finder {
    const sc_tv_standard *last;
    sc_burst_track tracks[2];
    size_t gate_count;
    sc_burst_gate gates[];
};

static bool is_first_of_its_colour(const sc_tv_standard *standard)
{
    for (const sc_tv_standard *other = sc_tv_standards; other < standard; other++)
        if (sc_tv_same_colour(other, standard) && sc_tv_same_lines(other, standard))
            return false;
    return standard->colour != SC_TV_MONO;
}

sc_colour_finder *sc_colour_finder_create(double rate_hz, sc_error *error)
{
    sc_colour_finder *finder =
        sc_allocate(1, sizeof *finder + sc_tv_standard_count * sizeof(sc_burst_gate), error);
    for (size_t i = 0; finder && i < sc_tv_standard_count; i++) {
        const sc_tv_standard *standard = &sc_tv_standards[i];
        if (is_first_of_its_colour(standard) && rate_hz >= sc_tv_least_rate_hz(standard) &&
            !sc_burst_gate_init(&finder->gates[finder->gate_count++], standard, rate_hz, error)) {
            sc_colour_finder_destroy(finder);
            return NULL;
        }
    }
    return finder;
}

void sc_colour_finder_destroy(sc_colour_finder *finder)
{
    for (size_t i = 0; finder && i < finder->gate_count; i++)
        sc_burst_gate_free(&finder->gates[i]);
    free(finder);
}

// SECAM's rest frequency is found from the phase it gains between two windows, and must alternate.
static bool find_secam(const sc_burst_gate *gate, const sc_tv_field *field, float ease,
                       sc_colour_reference *references)
{
    const double offset_hz = (sc_secam.red_rest_hz - sc_secam.blue_rest_hz) / 2;
    const double full_swing = sin(2 * M_PI * offset_hz * SC_SECAM_GATE_SPACING_US * 1e-6);
    const int count = field->count - field->first_shown;
    double alternation = 0, swing_power = 0, power = 0;
    for (int i = field->first_shown; i < field->count; i++) {
        const sc_gated_burst got = sc_burst_gate_measure(gate, &field->lines[i], 0);
        const double cross = got.im[1] * got.re[0] - got.re[1] * got.im[0];
        const double dot = got.re[1] * got.re[0] + got.im[1] * got.im[0];
        alternation += (i % 2 ? -cross : cross) / (full_swing * count);
        swing_power += cross * cross / (full_swing * full_swing * count);
        power += sqrt(cross * cross + dot * dot) / count;
    }
    // What noise might have made of the alternation is taken off it.
    const double doubt = sqrt(fmax(swing_power - alternation * alternation, 0) / count);
    const sc_tv_family *family = gate->standard->family;
    const double strength =
        sqrt(fabs(alternation)) / (sc_secam.bell_level * (family->white_v - family->black_v));
    if (!(strength > ease * WEAKEST &&
          fabs(alternation) - 3 * doubt > ease * LEAST_SECAM_MATCH * power))
        return false;
    for (int i = field->first_shown; i < field->count; i++)
        references[i] = (sc_colour_reference){.standard = gate->standard,
                                              .strength = (float)strength,
                                              .ident = (alternation > 0) == (i % 2 == 0) ? 1 : -1};
    return true;
}

static bool has_burst(const sc_burst_track *track, float ease)
{
    const float least = LEAST_COHERENCE + NOISE_COHERENCE / sqrtf((float)track->count);
    return track->coherence > ease * fminf(least, SURE_COHERENCE) &&
           sqrtf(cabsf(track->step)) > ease * WEAKEST * track->gate->standard->burst_vpp / 2;
}

// A stray carrier is as strong in the sync as on the porch.
static bool is_gated(const sc_burst_track *track, const sc_tv_field *field)
{
    const double tip = field->lines[field->count - 1].sync_us / 2 * 1e-6 * field->rate_hz;
    const int shift = (int)(tip - track->gate->middle);
    float power = 0;
    for (int i = track->first; i < field->count; i++) {
        const sc_gated_burst got = sc_burst_gate_measure(track->gate, &field->lines[i], shift);
        power += got.re[0] * got.re[0] + got.im[0] * got.im[0];
    }
    return track->power - power / (float)track->count > cabsf(track->step) / 2;
}

static const sc_tv_standard *find(sc_colour_finder *finder, const sc_tv_field *field,
                                  sc_colour_reference *references)
{
    sc_burst_track *best = NULL, *next = finder->tracks;
    for (size_t i = 0; i < finder->gate_count; i++) {
        const sc_burst_gate *gate = &finder->gates[i];
        if (!sc_tv_same_lines(gate->standard, field->raster))
            continue;
        const float ease = gate->standard == finder->last ? EASE_WHEN_ON : 1;
        // SECAM's porch can pass for a burst, but not the other way round.
        if (gate->standard->colour == SC_TV_SECAM) {
            if (find_secam(gate, field, ease, references))
                return gate->standard;
            continue;
        }
        sc_burst_track_measure(next, gate, field);
        if (has_burst(next, ease) && (!best || cabsf(next->step) > cabsf(best->step))) {
            best = next;
            next = &finder->tracks[best == finder->tracks];
        }
    }
    if (!best || (best->gate->standard != finder->last && !is_gated(best, field)))
        return NULL;
    sc_burst_track_follow(best, field, references);
    const bool strong = references[field->first_shown].strength > EASE_WHEN_ON * WEAKEST;
    return strong ? best->gate->standard : NULL;
}

const sc_tv_standard *sc_colour_finder_run(sc_colour_finder *finder, const sc_tv_field *field,
                                           sc_colour_reference *references)
{
    const bool enough = field->count - field->first_shown >= FEWEST_LINES;
    return finder->last = enough ? find(finder, field, references) : NULL;
}
