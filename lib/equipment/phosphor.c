// SPDX-License-Identifier: GPL-3.0-or-later
#include "equipment/phosphor.h"

#include "base/number.h"
#include "kernels/support/multiversion.h"
#include "sstv/planes.h"
#include "video/frame_clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    float red, green, blue;
} tint;

static const tint glow_tint = {0.90f, 0.85f, 0.12f}, flash_tint = {0.72f, 0.82f, 1.0f};

/// The real flash is over in microseconds. It is the eye that keeps it this long.
static const double flash_s = 0.12;

/// The light from a pixel goes as its value to this power.
static const double gamma_of_pixels = 2.2;

/// The beam is never quite cut off, so the moving line shows even in black.
static const float least_beam = 0.4f * 255;

/// Fainter light is put out, before it decays into slow subnormal numbers.
static const float darkness = 0.01f;

/// Of the dark screen, until a picture comes: that of the classic mode.
static const sc_raster first_raster = {120, 120, 1};

struct sc_phosphor {
    sc_frame_clock clock;
    double persistence_s;
    sc_report report;
    sc_picture *screen;
    float *glow, *flash; ///< of each pixel, from 0 to 255
    bool scanned[SC_MAX_SIDE];
    bool scanning; ///< part of the present picture has been drawn
};

static bool replace_screen(sc_phosphor *tube, sc_raster raster, sc_error *error)
{
    sc_picture *screen = sc_picture_create(raster, error);
    float *light = sc_allocate(2 * sc_raster_pixels(raster), sizeof(float), error);
    if (!screen || !light) {
        sc_picture_destroy(screen);
        free(light);
        return false;
    }
    sc_picture_destroy(tube->screen);
    free(tube->glow);
    tube->screen = screen;
    tube->glow = light;
    tube->flash = light + sc_raster_pixels(raster);
    return true;
}

sc_phosphor *sc_phosphor_create(const sc_phosphor_options *options, sc_error *error)
{
    sc_phosphor *tube = sc_allocate(1, sizeof *tube, error);
    if (!tube)
        return NULL;
    tube->clock = (sc_frame_clock){.rate_hz = options->frame_rate_hz, .live = options->live};
    if (sc_frame_rate_check(options->frame_rate_hz, error) &&
        sc_phosphor_set_persistence(tube, options->persistence_s, error) &&
        replace_screen(tube, first_raster, error))
        return tube;
    sc_phosphor_destroy(tube);
    return NULL;
}

void sc_phosphor_destroy(sc_phosphor *tube)
{
    if (!tube)
        return;
    sc_picture_destroy(tube->screen);
    free(tube->glow);
    free(tube);
}

bool sc_phosphor_set_persistence(sc_phosphor *tube, double persistence_s, sc_error *error)
{
    if (!sc_check_range("the persistence", persistence_s, 0.1, 1000, "s", error))
        return false;
    tube->persistence_s = persistence_s;
    return true;
}

static void scan_row(sc_phosphor *tube, int row, const sc_pixel *pixels)
{
    const size_t width = (size_t)tube->screen->raster.width;
    float *glow = tube->glow + (size_t)row * width, *flash = tube->flash + (size_t)row * width;
    sc_sstv_pixels_to_plane(SC_SSTV_L, SC_SSTV_FULL_RANGE, pixels, width, flash);
    for (size_t x = 0; x < width; x++) {
        glow[x] = fmaxf(glow[x], flash[x]);
        flash[x] = least_beam + (1 - least_beam / 255) * flash[x];
    }
    tube->scanned[row] = true;
}

static void start_picture(sc_phosphor *tube)
{
    memset(tube->scanned, 0, sizeof tube->scanned);
    tube->scanning = false;
}

static void scan(sc_phosphor *tube, const sc_run *run)
{
    const bool redrawn = tube->scanning && run->finished && run->rows == run->raster.height;
    if (redrawn) {
        start_picture(tube);
        return;
    }
    if (!sc_raster_equal(run->raster, tube->screen->raster)) {
        start_picture(tube);
        if (!replace_screen(tube, run->raster, NULL))
            return;
    }
    for (int row = 0; row < run->rows; row++)
        if (!tube->scanned[run->first_row + row])
            scan_row(tube, run->first_row + row, run->pixels + (size_t)row * run->raster.width);
    tube->report = run->report;
    tube->scanning = true;
    if (run->finished)
        start_picture(tube);
}

void sc_phosphor_write(sc_phosphor *tube, const sc_run *run)
{
    if (tube->clock.live)
        scan(tube, run);
    else
        sc_frame_clock_write(&tube->clock, run);
}

void sc_phosphor_finish(sc_phosphor *tube)
{
    sc_frame_clock_finish(&tube->clock);
}

/// The eye takes the flash for the row's colour while it lasts, and only then sees the glow.
static SC_MULTIVERSION(void, shine,
                       (const float *glow, const float *flash, size_t count,
                        sc_pixel_word *restrict words),
                       (glow, flash, count, words))
{
    for (size_t i = 0; i < count; i++) {
        const float seen_glow = glow[i] * (1 - flash[i] / 255);
        words[i] =
            sc_opaque_word(sc_byte(glow_tint.red * seen_glow + flash_tint.red * flash[i]),
                           sc_byte(glow_tint.green * seen_glow + flash_tint.green * flash[i]),
                           sc_byte(glow_tint.blue * seen_glow + flash_tint.blue * flash[i]));
    }
}

/// Leaves a tenth of the light, so many times over.
static void decay(float *light, size_t count, double tenths)
{
    const float left = (float)pow(0.1, tenths / gamma_of_pixels);
    for (size_t i = 0; i < count; i++)
        light[i] = light[i] > darkness ? left * light[i] : 0;
}

bool sc_phosphor_read(sc_phosphor *tube, sc_run *frame)
{
    sc_run due;
    if (sc_frame_clock_take_run(&tube->clock, &due))
        scan(tube, &due);
    if (!sc_frame_clock_is_due(&tube->clock))
        return false;
    const size_t count = sc_raster_pixels(tube->screen->raster);
    shine(tube->glow, tube->flash, count, (sc_pixel_word *)tube->screen->pixels);
    decay(tube->glow, count, 1 / (tube->clock.rate_hz * tube->persistence_s));
    decay(tube->flash, count, 1 / (tube->clock.rate_hz * flash_s));
    *frame = sc_frame_clock_tick(&tube->clock, tube->screen);
    frame->report = tube->report;
    return true;
}
