// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/mixer.h"

#include "base/choice.h"
#include "base/number.h"
#include "picture/blend.h"
#include "picture/scaler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// As parts of the picture.
static const double inset_size = 1.0 / 3, inset_margin = 0.05, inset_border = 0.005;
static const double wipe_softness = 0.02;

/// Draws the picture that is `progress` (0 to 1) of the way through. `out` is apart from both.
typedef void transition_function(const sc_pixel *from, const sc_pixel *to, double progress,
                                 sc_picture *out);

static void dissolve(const sc_pixel *from, const sc_pixel *to, double progress, sc_picture *out)
{
    sc_pixels_mix(from, to, progress, sc_raster_pixels(out->raster), out->pixels);
}

/// From left to right, with a soft edge that glides between pixels.
static void wipe(const sc_pixel *from, const sc_pixel *to, double progress, sc_picture *out)
{
    const int width = out->raster.width;
    const double soft = wipe_softness * width, edge = progress * (width + soft);
    const int left = sc_clamp((int)(edge - soft), 0, width), right = sc_min((int)edge + 1, width);
    for (int y = 0; y < out->raster.height; y++, from += width, to += width) {
        sc_pixel *row = sc_picture_row(out, y);
        memcpy(row, to, left * sizeof *row);
        for (int x = left; x < right; x++)
            row[x] = sc_pixel_mix(from[x], to[x], (edge - x - 0.5) / soft);
        memcpy(row + right, from + right, (width - right) * sizeof *row);
    }
}

static const struct {
    const char *name;
    transition_function *draw;
} transitions[] = {{"cut", NULL}, {"dissolve", dissolve}, {"wipe", wipe}};

/// A change of input that is under way, or over.
typedef struct {
    transition_function *draw;
    int from, to;
    bool from_frozen; ///< it began in the middle of another, from a still of that
    double progress;
} changeover;

struct sc_mixer {
    int inputs;
    int programme, preview, inset, key, transition;
    unsigned requests;
    double transition_s;
    bool black;

    bool started;
    changeover change;
    double darkness;
    unsigned on_air;

    sc_picture *blank, *mixed, *frozen, *dressed, *small;
    sc_scaler *shrinker;
};

sc_mixer *sc_mixer_create(int inputs, sc_raster raster, sc_error *error)
{
    if (!sc_check_range("the number of inputs", inputs, 1, SC_MAX_SOURCES, "", error) ||
        !sc_raster_check(raster, error))
        return NULL;
    sc_mixer *mixer = sc_allocate(1, sizeof *mixer, error);
    if (!mixer)
        return NULL;
    const sc_raster small = {(int)ceil(raster.width * inset_size),
                             (int)ceil(raster.height * inset_size), raster.aspect};
    *mixer = (sc_mixer){.inputs = inputs,
                        .inset = SC_NO_INPUT,
                        .key = SC_NO_INPUT,
                        .transition_s = 1,
                        .blank = sc_picture_create(raster, error),
                        .mixed = sc_picture_create(raster, error),
                        .frozen = sc_picture_create(raster, error),
                        .dressed = sc_picture_create(raster, error),
                        .small = sc_picture_create(small, error),
                        .shrinker = sc_scaler_create(raster, small, SC_FIT_STRETCH, true, error)};
    if (mixer->blank && mixer->mixed && mixer->frozen && mixer->dressed && mixer->small &&
        mixer->shrinker)
        return mixer;
    sc_mixer_destroy(mixer);
    return NULL;
}

void sc_mixer_destroy(sc_mixer *mixer)
{
    if (!mixer)
        return;
    sc_picture_destroy(mixer->blank);
    sc_picture_destroy(mixer->mixed);
    sc_picture_destroy(mixer->frozen);
    sc_picture_destroy(mixer->dressed);
    sc_picture_destroy(mixer->small);
    sc_scaler_destroy(mixer->shrinker);
    free(mixer);
}

static bool choose_input(const sc_mixer *mixer, const char *what, int input, int least, int *choice,
                         sc_error *error)
{
    if (!sc_check_range(what, input, least, mixer->inputs - 1, "", error))
        return false;
    *choice = input;
    return true;
}

bool sc_mixer_set_programme(sc_mixer *mixer, int input, sc_error *error)
{
    return choose_input(mixer, "the programme's input", input, 0, &mixer->programme, error);
}

bool sc_mixer_set_preview(sc_mixer *mixer, int input, sc_error *error)
{
    return choose_input(mixer, "the preview's input", input, 0, &mixer->preview, error);
}

bool sc_mixer_set_inset(sc_mixer *mixer, int input, sc_error *error)
{
    return choose_input(mixer, "the inset's input", input, SC_NO_INPUT, &mixer->inset, error);
}

bool sc_mixer_set_key(sc_mixer *mixer, int input, sc_error *error)
{
    return choose_input(mixer, "the key's input", input, SC_NO_INPUT, &mixer->key, error);
}

void sc_mixer_take(sc_mixer *mixer)
{
    const int programme = mixer->programme;
    mixer->programme = mixer->preview;
    mixer->preview = programme;
}

bool sc_mixer_set_request(sc_mixer *mixer, int input, bool requested, sc_error *error)
{
    if (!sc_check_range("the requested input", input, 0, mixer->inputs - 1, "", error))
        return false;
    mixer->requests = (mixer->requests & ~(1u << input)) | (unsigned)requested << input;
    return true;
}

bool sc_mixer_set_requests(sc_mixer *mixer, const int *inputs, size_t count, sc_error *error)
{
    const unsigned before = mixer->requests;
    mixer->requests = 0;
    for (size_t i = 0; i < count; i++)
        if (!sc_mixer_set_request(mixer, inputs[i], true, error)) {
            mixer->requests = before;
            return false;
        }
    return true;
}

bool sc_mixer_set_transition(sc_mixer *mixer, const char *transition, sc_error *error)
{
    const int index = SC_CHOOSE("transition", transition, transitions, error);
    if (index >= 0)
        mixer->transition = index;
    return index >= 0;
}

bool sc_mixer_set_transition_s(sc_mixer *mixer, double seconds, sc_error *error)
{
    if (!sc_check_range("the transition's length", seconds, 0, 60, "s", error))
        return false;
    mixer->transition_s = seconds;
    return true;
}

void sc_mixer_set_black(sc_mixer *mixer, bool black)
{
    mixer->black = black;
}

static int wanted_input(const sc_mixer *mixer)
{
    for (int input = mixer->inputs - 1; input >= 0; input--)
        if (mixer->requests >> input & 1)
            return input;
    return mixer->programme;
}

static const sc_pixel *pixels_of(const sc_mixer *mixer, const sc_frame_set *set, int input)
{
    return set->sources[input].pixels ? set->sources[input].pixels : mixer->blank->pixels;
}

/// Moves a fader one frame toward 0 or 1, and lands on that exactly.
static double travel(const sc_mixer *mixer, double position, double end, double frame_s)
{
    const double distance_s = fabs(end - position) * mixer->transition_s;
    if (!mixer->started || distance_s < frame_s * (1 + 1e-6))
        return end;
    return position + copysign(frame_s / mixer->transition_s, end - position);
}

static void begin_changeover(sc_mixer *mixer, int to)
{
    const changeover *last = &mixer->change;
    const bool interrupted = last->progress < 1;
    if (interrupted) {
        sc_picture *still = mixer->mixed;
        mixer->mixed = mixer->frozen;
        mixer->frozen = still;
    }
    mixer->change = (changeover){.draw = transitions[mixer->transition].draw,
                                 .from = last->to,
                                 .to = to,
                                 .from_frozen = interrupted};
}

static const sc_pixel *background(sc_mixer *mixer, const sc_frame_set *set)
{
    changeover *change = &mixer->change;
    if (wanted_input(mixer) != change->to)
        begin_changeover(mixer, wanted_input(mixer));
    change->progress = change->draw ? travel(mixer, change->progress, 1, set->frame.duration_s) : 1;
    mixer->on_air = 1u << change->to;
    if (!change->draw || change->progress == 1)
        return pixels_of(mixer, set, change->to);
    if (!change->from_frozen)
        mixer->on_air |= 1u << change->from;
    change->draw(change->from_frozen ? mixer->frozen->pixels : pixels_of(mixer, set, change->from),
                 pixels_of(mixer, set, change->to), change->progress, mixer->mixed);
    return mixer->mixed->pixels;
}

static void draw_inset(sc_mixer *mixer, const sc_pixel *source)
{
    const sc_raster whole = mixer->dressed->raster, small = mixer->small->raster;
    const int left = (int)(whole.width * (1 - inset_margin)) - small.width;
    const int top = (int)(whole.height * inset_margin);
    const int border = sc_max(1, (int)lround(whole.height * inset_border));
    sc_scaler_draw(mixer->shrinker, source, 0, whole.height, mixer->small->pixels);
    sc_picture_fill(mixer->dressed, left - border, top - border, small.width + 2 * border,
                    small.height + 2 * border, (sc_pixel){255, 255, 255, 255});
    sc_picture_fill(mixer->dressed, left, top, small.width, small.height, (sc_pixel){.a = 255});
    sc_picture_over(mixer->small, left, top, mixer->dressed);
}

static const sc_pixel *dress(sc_mixer *mixer, const sc_frame_set *set, const sc_pixel *behind)
{
    const bool keyed = mixer->key != SC_NO_INPUT && set->sources[mixer->key].pixels;
    if (mixer->inset == SC_NO_INPUT && !keyed && mixer->darkness == 0)
        return behind;
    const size_t count = sc_raster_pixels(mixer->dressed->raster);
    sc_pixel *out = memcpy(mixer->dressed->pixels, behind, count * sizeof *behind);
    if (mixer->inset != SC_NO_INPUT) {
        draw_inset(mixer, pixels_of(mixer, set, mixer->inset));
        mixer->on_air |= 1u << mixer->inset;
    }
    if (keyed) {
        sc_pixels_over(set->sources[mixer->key].pixels, count, out);
        mixer->on_air |= 1u << mixer->key;
    }
    if (mixer->darkness > 0)
        sc_pixels_mix(out, mixer->blank->pixels, mixer->darkness, count, out);
    if (mixer->darkness == 1)
        mixer->on_air = 0;
    return out;
}

void sc_mixer_mix(sc_mixer *mixer, const sc_frame_set *set, sc_run *programme, sc_run *preview)
{
    mixer->darkness = travel(mixer, mixer->darkness, mixer->black, set->frame.duration_s);
    *programme = *preview = set->frame;
    programme->pixels = dress(mixer, set, background(mixer, set));
    programme->report = set->sources[mixer->change.to].report;
    preview->pixels = pixels_of(mixer, set, mixer->preview);
    preview->report = set->sources[mixer->preview].report;
    mixer->started = true;
}

sc_tally sc_mixer_tally(const sc_mixer *mixer)
{
    return (sc_tally){mixer->programme, mixer->preview, mixer->on_air};
}
