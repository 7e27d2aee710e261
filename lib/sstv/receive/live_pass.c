// SPDX-License-Identifier: GPL-3.0-or-later
#include "sstv/receive/live_pass.h"

#include "sstv/receive/demodulate/reception.h"

#include <math.h>
#include <stdlib.h>

struct sc_live_pass {
    bool plain;
    sc_level_planes *planes;
    sc_reception *reception;
};

sc_live_pass *sc_live_pass_create(bool plain, sc_error *error)
{
    sc_live_pass *pass = sc_allocate(1, sizeof *pass, error);
    if (pass && (pass->planes = sc_level_planes_create(sc_rhythm_largest_mode())) &&
        (pass->reception = sc_reception_create(NULL, 1))) {
        pass->plain = plain;
        return pass;
    }
    sc_live_pass_destroy(pass);
    sc_fail(error, "out of memory");
    return NULL;
}

void sc_live_pass_destroy(sc_live_pass *pass)
{
    if (!pass)
        return;
    sc_level_planes_destroy(pass->planes);
    sc_reception_destroy(pass->reception);
    free(pass);
}

void sc_live_pass_begin(sc_live_pass *pass, const sc_sstv_mode *mode)
{
    sc_level_planes_reset(pass->planes, mode);
}

sc_drawn_rows sc_live_pass_draw(sc_live_pass *pass, const sc_baseband *signal,
                                const sc_time_base *base, int line, sc_sstv_range range,
                                sc_pixel *picture)
{
    const sc_sstv_mode *mode = base->mode;
    const int each = base->rhythm.lines_per_cycle;
    // Frames with no header repeat, and the last one's row is better than what a gap holds.
    if (!base->line[line].heard && mode->header == SC_SSTV_NO_HEADER && !pass->plain)
        return (sc_drawn_rows){0};
    sc_reception_cut(pass->reception, signal, base, line, line + 1, pass->planes, pass->plain);
    sc_reception_sketch(pass->reception, pass->planes);
    const int first = sc_sstv_cycle_row(mode, line / each);
    if (first < 0 || (line + 1) % each != 0)
        return (sc_drawn_rows){0};
    sc_level_planes_paint(pass->planes, range, first, mode->rows_per_cycle, picture);
    return (sc_drawn_rows){first, mode->rows_per_cycle,
                           pass->plain ? NAN : sc_reception_snr_db(pass->reception, 0.5)};
}
