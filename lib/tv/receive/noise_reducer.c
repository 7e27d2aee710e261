// SPDX-License-Identifier: GPL-3.0-or-later
#include "tv/receive/noise_reducer.h"

#include "base/choice.h"
#include "base/number.h"
#include "kernels/tv_denoise.h"

#include <math.h>
#include <string.h>

enum { MOST_FRAMES = 8, FRAMES = 3, WINDOW = SC_TV_MOVEMENT_WINDOW, MARGIN = 16 };

#define TOLERABLE_NOISE 0.02f // 34 dB down: averaging stops here
#define MOVEMENT_SIGMAS 5.0f  // a change of this many times the noise's is surely movement

// Demodulation doubles the colour's noise density, and the top of the band is the noisiest.
#define CHROMA_DENSITY 2.5f

// Each pass cores differences of about its threshold, in units of the noise, between pixels
// `spacing` apart along the row. With 0 they are down the picture.
typedef struct {
    int spacing;
    float threshold;
} coring_pass;

static const coring_pass luma_passes[] = {{0, 1.6f}, {1, 1.6f}, {2, 0.6f}};
static const coring_pass chroma_passes[] = {{0, 2.0f}, {3, 1.6f}, {6, 0.6f}};

bool sc_noise_shows(sc_picture_noise noise)
{
    return noise.total > TOLERABLE_NOISE;
}

void sc_noise_average(sc_row_memory *memory, sc_picture_noise noise, const sc_yuv_row *row)
{
    // A window is too short to shut out all of the higher frequencies.
    const float total = noise.total * noise.total;
    const float densities[] = {noise.low * noise.low + total / 6, CHROMA_DENSITY * total,
                               CHROMA_DENSITY * total};
    float movement[SC_TV_WIDTH] = {0}, scratch[SC_TV_WIDTH + 2 * WINDOW];
    for (int plane = 0; plane <= SC_TV_V; plane++)
        sc_tv_add_movement(row->planes[plane], memory->planes[plane],
                           1 / (MOVEMENT_SIGMAS * MOVEMENT_SIGMAS * WINDOW * densities[plane]),
                           movement, scratch, SC_TV_WIDTH);
    const float frames = sc_clampf(total / (TOLERABLE_NOISE * TOLERABLE_NOISE), 1, MOST_FRAMES);
    sc_tv_average(row->planes[0], movement, frames, memory->planes[0], SC_TV_WIDTH, SC_TV_WIDTH);
}

static void core_plane(const sc_row_memory *const rows[5], int plane, const coring_pass *passes,
                       size_t count, float noise, float *out)
{
    float padded[SC_TV_WIDTH + 2 * MARGIN];
    for (const coring_pass *pass = passes; pass < passes + count; pass++) {
        if (pass->spacing > 0) {
            memcpy(padded + MARGIN, out, SC_TV_WIDTH * sizeof *out);
            for (int x = 0; x < MARGIN; x++) {
                padded[x] = out[0];
                padded[MARGIN + SC_TV_WIDTH + x] = out[SC_TV_WIDTH - 1];
            }
        }
        const float *in[5];
        for (int i = 0; i < 5; i++)
            in[i] = pass->spacing > 0 ? padded + MARGIN + (i - 2) * pass->spacing
                                      : rows[i]->planes[plane];
        const float threshold = pass->threshold * noise;
        sc_tv_core(in, rows[2]->planes[FRAMES], threshold * threshold + 1e-12f, out, SC_TV_WIDTH);
    }
}

void sc_noise_core(const sc_row_memory *const rows[5], sc_picture_noise noise, sc_yuv_row *row)
{
    const float excess = sqrtf(noise.total * noise.total - TOLERABLE_NOISE * TOLERABLE_NOISE);
    core_plane(rows, SC_TV_LUMA, luma_passes, SC_COUNT(luma_passes), excess,
               row->planes[SC_TV_LUMA]);
    for (int plane = SC_TV_U; plane <= SC_TV_V; plane++)
        core_plane(rows, plane, chroma_passes, SC_COUNT(chroma_passes), excess, row->planes[plane]);
}
