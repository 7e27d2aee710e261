// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/frame/baseband_frame.h"

#include "dsp/oscillator.h"
#include "dsp/shaped_fir.h"
#include "kernels/convolve.h"

#include <stdlib.h>
#include <string.h>

enum {
    BORDER = SC_BASEBAND_BORDER,
    PIXELS = SC_BASEBAND_STEP * SC_BASEBAND_WIDTH,
    REACH = 24, // no less than either filter's delay
    FIRST = SC_TV_LEAD - SC_BASEBAND_STEP * BORDER - REACH,
    PADDED = PIXELS + 2 * REACH + SC_CONVOLVE_SLACK,
    BURST_END = 32, // pixels into a sampled line
};

#define PIXEL_HZ 13.7e6 // of either family, nearly

static const double chroma_edge_hz[] = {1.6e6, 2.6e6}, luma_edge_hz[] = {0.9e6, 2.5e6};

struct sc_baseband_maker {
    sc_shaped_fir *chroma_filter, *luma_filter;
    float planes[SC_TV_LINE_PLANES][PADDED];
    float filtered[PIXELS];
};

static sc_response response(double hz, const void *context)
{
    const double *edge_hz = context;
    return (sc_response){sc_response_edge(hz, edge_hz[0], edge_hz[1]), 0};
}

static sc_shaped_fir *create_filter(const double edge_hz[2], sc_error *error)
{
    return sc_shaped_fir_create(response, edge_hz, PIXEL_HZ, edge_hz[1] - edge_hz[0], error);
}

sc_baseband_maker *sc_baseband_maker_create(sc_error *error)
{
    sc_baseband_maker *maker = sc_allocate(1, sizeof *maker, error);
    if (maker && (maker->chroma_filter = create_filter(chroma_edge_hz, error)) &&
        (maker->luma_filter = create_filter(luma_edge_hz, error)))
        return maker;
    sc_baseband_maker_destroy(maker);
    return NULL;
}

void sc_baseband_maker_destroy(sc_baseband_maker *maker)
{
    if (!maker)
        return;
    sc_shaped_fir_destroy(maker->chroma_filter);
    sc_shaped_fir_destroy(maker->luma_filter);
    free(maker);
}

static void make_row(sc_baseband_maker *maker, const sc_sampled_line *line,
                     sc_baseband_frame *frame, int row)
{
    float(*planes)[PADDED] = maker->planes, *video = planes[SC_TV_LUMA];
    memcpy(video, line->video + FIRST, (SC_TV_SPAN - FIRST) * sizeof *video);
    for (int x = 0; x < BURST_END - FIRST; x++)
        video[x] = line->video[BURST_END];
    for (int x = SC_TV_SPAN - FIRST; x < PADDED; x++)
        video[x] = line->video[SC_TV_SPAN - 1];
    sc_oscillate(line->turns + FIRST * line->turns_per_pixel, line->turns_per_pixel,
                 planes[SC_TV_V_CARRIER], planes[SC_TV_U_CARRIER], PIXELS + 2 * REACH);
    sc_tv_mix(video, planes[SC_TV_U_CARRIER], planes[SC_TV_V_CARRIER], planes[SC_TV_U],
              planes[SC_TV_V], PIXELS + 2 * REACH);

    const float gains[] = {1, 1 / line->strength, (float)line->ident / line->strength};
    for (int plane = 0; plane <= SC_TV_V; plane++) {
        const sc_shaped_fir *fir = plane == SC_TV_LUMA ? maker->luma_filter : maker->chroma_filter;
        sc_shaped_fir_run_alone(fir, planes[plane] + REACH - sc_shaped_fir_delay(fir),
                                maker->filtered, PIXELS);
        float *const phases[] = {frame->planes[0][plane][row], frame->planes[1][plane][row],
                                 frame->planes[2][plane][row]};
        sc_tv_deal_three(maker->filtered, gains[plane], phases, SC_BASEBAND_WIDTH);
    }
    frame->idents[row] = (float)line->ident;
    frame->turns[row] = line->turns + (SC_TV_LEAD + SC_TV_WIDTH / 2.0) * line->turns_per_pixel;
}

// The subcarrier's pattern repeats every eight rows, so the borders carry it on.
void sc_baseband_maker_run(sc_baseband_maker *maker, const sc_sampled_line *lines, int count,
                           sc_baseband_frame *frame)
{
    frame->rows = count + 2 * BORDER;
    for (int row = 0; row < frame->rows; row++) {
        const int line = row < BORDER           ? row
                         : row - BORDER < count ? row - BORDER
                                                : row - 2 * BORDER;
        make_row(maker, &lines[line], frame, row);
    }
}
