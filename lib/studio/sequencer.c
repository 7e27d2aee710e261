// SPDX-License-Identifier: GPL-3.0-or-later
#include "studio/sequencer.h"

#include "base/choice.h"

#include <math.h>
#include <stdlib.h>

enum { AUTO, PROGRAMME, CARDS };
static const char *const modes[] = {[AUTO] = "auto", [PROGRAMME] = "programme", [CARDS] = "cards"};

/// Times that are equal but for rounding must fall in the same frame.
static const double slack_s = 1e-6;

struct sc_sequencer {
    int cards, mode;
    double dwell_s, interval_s;
    bool signal;
    sc_picture *blank;

    int showing;    ///< the source
    double since_s; ///< when its turn began
    bool asked;     ///< a round is to start
    bool in_round;  ///< the cards go on to the last, even if the programme is there
};

sc_sequencer *sc_sequencer_create(int cards, sc_raster raster, sc_error *error)
{
    if (!sc_check_range("the number of cards", cards, 1, SC_MAX_SOURCES - 1, "", error))
        return NULL;
    sc_sequencer *sequencer = sc_allocate(1, sizeof *sequencer, error);
    if (!sequencer)
        return NULL;
    *sequencer = (sc_sequencer){
        .cards = cards, .dwell_s = 5, .signal = true, .blank = sc_picture_create(raster, error)};
    if (sequencer->blank)
        return sequencer;
    free(sequencer);
    return NULL;
}

void sc_sequencer_destroy(sc_sequencer *sequencer)
{
    if (sequencer)
        sc_picture_destroy(sequencer->blank);
    free(sequencer);
}

bool sc_sequencer_set_mode(sc_sequencer *sequencer, const char *mode, sc_error *error)
{
    const int index = SC_CHOOSE("mode", mode, modes, error);
    if (index >= 0)
        sequencer->mode = index;
    return index >= 0;
}

bool sc_sequencer_set_dwell_s(sc_sequencer *sequencer, double dwell_s, sc_error *error)
{
    if (!sc_check_range("the dwell", dwell_s, 0.2, 60, "s", error))
        return false;
    sequencer->dwell_s = dwell_s;
    return true;
}

bool sc_sequencer_set_interval_s(sc_sequencer *sequencer, double interval_s, sc_error *error)
{
    if (!sc_check_range("the interval", interval_s, 0, 86400, "s", error))
        return false;
    sequencer->interval_s = interval_s;
    return true;
}

void sc_sequencer_set_signal(sc_sequencer *sequencer, bool signal)
{
    sequencer->signal = signal;
}

void sc_sequencer_identify(sc_sequencer *sequencer)
{
    sequencer->asked = true;
}

static void show(sc_sequencer *sequencer, int source, double since_s)
{
    sequencer->showing = source;
    sequencer->since_s = since_s;
}

static void step_cards(sc_sequencer *sequencer, const sc_run *frame)
{
    const double due_s = sequencer->since_s + sequencer->dwell_s;
    if (frame->time_s + slack_s < due_s)
        return;
    if (sequencer->showing == sequencer->cards)
        sequencer->in_round = false;
    // Counting from when the step was due keeps a dwell that is not a whole number of frames.
    show(sequencer, sequencer->showing % sequencer->cards + 1,
         fmax(due_s, frame->time_s - frame->duration_s));
}

static void advance(sc_sequencer *sequencer, const sc_frame_set *set)
{
    const double now_s = set->frame.time_s;
    const bool overdue = sequencer->showing == 0 && sequencer->interval_s > 0 &&
                         now_s + slack_s >= sequencer->since_s + sequencer->interval_s;
    if (sequencer->asked || overdue) {
        sequencer->asked = false;
        sequencer->in_round = true;
        show(sequencer, 1, now_s);
    } else if (sequencer->showing > 0) {
        step_cards(sequencer, &set->frame);
    }

    const bool received = sequencer->signal && set->sources[0].sending;
    const bool cards =
        sequencer->in_round || sequencer->mode == CARDS || (sequencer->mode == AUTO && !received);
    if (cards != (sequencer->showing > 0))
        show(sequencer, cards ? 1 : 0, now_s);
}

sc_run sc_sequencer_choose(sc_sequencer *sequencer, const sc_frame_set *set)
{
    advance(sequencer, set);
    const sc_pixel *pixels = set->sources[sequencer->showing].pixels;
    sc_run frame = set->frame;
    frame.pixels = pixels ? pixels : sequencer->blank->pixels;
    frame.report = set->sources[sequencer->showing].report;
    return frame;
}
