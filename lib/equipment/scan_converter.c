// SPDX-License-Identifier: GPL-3.0-or-later
#include "equipment/scan_converter.h"

#include "base/choice.h"
#include "equipment/fast_scan.h"
#include "sstv/receive/receiver.h"
#include "sstv/transmit/modulator.h"
#include "video/feed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { FROM_RECEIVER, FROM_TAPE, FROM_OTHER, FROM_CAMERA, FROM_GREY_SCALE } memory_input;
typedef enum { SHOW_MEMORY, SHOW_CAMERA } display_select;
typedef enum { SEND_VOICE, SEND_TAPE, SEND_OTHER, SEND_MEMORY, SEND_REVERSE } transmit_select;

static const char *const input_names[] = {"receiver", "tape", "other", "camera", "grey-scale"};
static const char *const display_names[] = {"memory", "camera"};
static const char *const transmit_names[] = {"voice", "tape", "other", "memory", "reverse"};

typedef struct {
    memory_input input;
    display_select display;
    transmit_select transmit;
} switches;

/// Of the display, at the highest audio rate and the lower frame rate.
enum { MOST_SAMPLES_PER_FRAME = 192000 / 25 + 1 };

struct sc_scan_converter {
    double rate_hz, frame_rate_hz;
    const sc_sstv_mode *mode;
    sc_scan_converter_panel panel;
    switches switches;
    sc_scan_memory memory, viewfinder;

    sc_feed *camera;
    sc_fast_scan *fast_scan;
    bool snatch_pressed;
    uint64_t samples, frames;

    /// The receiver hears a display frame's audio at once, however the caller cuts it up.
    sc_receiver *receiver;
    float heard[MOST_SAMPLES_PER_FRAME];
    size_t heard_count;

    /// It runs all the time, as the original's counters do, for it times the automatic snatch.
    sc_sstv_modulator *modulator;
    bool restarting;
    double blink_until_s;
};

static double now_s(const sc_scan_converter *converter)
{
    return (double)converter->samples / converter->rate_hz;
}

static bool sends_memory(switches position)
{
    return position.transmit == SEND_MEMORY || position.transmit == SEND_REVERSE;
}

static bool takes_fast_scan(switches position)
{
    return position.input == FROM_CAMERA || position.input == FROM_GREY_SCALE;
}

static bool create_parts(sc_scan_converter *converter, sc_error *error)
{
    const sc_receiver_options receiving = {.rate_hz = converter->rate_hz, .rough_only = true};
    converter->modulator = sc_sstv_modulator_create(converter->rate_hz, false, error);
    if (!converter->modulator)
        return false;
    converter->receiver = sc_receiver_create(&receiving, error);
    converter->camera = sc_feed_create(error);
    return converter->receiver && converter->camera;
}

sc_scan_converter *sc_scan_converter_create(double rate_hz, int mains_hz,
                                            const sc_scan_converter_panel *panel, sc_error *error)
{
    if (mains_hz != 50 && mains_hz != 60) {
        sc_fail(error, "the mains frequency is %d Hz; choose from 50, 60", mains_hz);
        return NULL;
    }
    sc_scan_converter *converter = sc_allocate(1, sizeof *converter, error);
    if (!converter)
        return NULL;
    converter->rate_hz = rate_hz;
    converter->frame_rate_hz = mains_hz / 2.0;
    converter->mode = sc_sstv_mode_named(mains_hz == 50 ? "robot400-50" : "robot400-60", error);
    converter->memory.size = (sc_scan_memory_size){1, 1, 1}; // one black cell, to be enlarged
    converter->restarting = true;
    if (create_parts(converter, error) && sc_scan_converter_set_panel(converter, panel, error))
        return converter;
    sc_scan_converter_destroy(converter);
    return NULL;
}

void sc_scan_converter_destroy(sc_scan_converter *converter)
{
    if (!converter)
        return;
    sc_feed_destroy(converter->camera);
    sc_fast_scan_destroy(converter->fast_scan);
    sc_receiver_destroy(converter->receiver);
    sc_sstv_modulator_destroy(converter->modulator);
    free(converter);
}

// Slow scan to memory.

static double scan_ms(const sc_sstv_mode *mode)
{
    return mode->segments[sc_sstv_find_segment(mode, SC_SSTV_SCAN, 0)].ms;
}

/// The original counts out its pixels from each sync pulse, and its lines from each frame pulse.
/// So a shorter line leaves a margin, and a picture of 120 lines leaves the last 8 as they were.
static void store_rows(sc_scan_converter *converter, const sc_run *run)
{
    const sc_sstv_mode *sent = sc_sstv_mode_named(run->report.mode, NULL), *own = converter->mode;
    if (!sent || sc_sstv_mode_colour(sent) != SC_SSTV_GREY || sent->height > own->height)
        return;
    const sc_scan_converter_panel *panel = &converter->panel;
    const sc_video_gain gain = {panel->receive_brightness, panel->receive_contrast};
    const double stretch = panel->width * scan_ms(sent) / scan_ms(own);
    for (int line = 0; line < panel->memory_lines; line++) {
        const int row = line * own->height / panel->memory_lines - run->first_row;
        if (row >= 0 && row < run->rows)
            sc_scan_memory_write(&converter->memory, line, run->pixels + row * run->raster.width,
                                 run->raster.width, stretch, gain);
    }
}

/// It takes the rough rows alone: the original had no second look at a line.
static void read_receiver(sc_scan_converter *converter)
{
    for (sc_run run; sc_receiver_read(converter->receiver, &run);)
        if (!converter->panel.hold)
            store_rows(converter, &run);
}

static void receive(sc_scan_converter *converter)
{
    for (size_t done = 0; done < converter->heard_count; read_receiver(converter))
        done += sc_receiver_write(converter->receiver, converter->heard + done,
                                  converter->heard_count - done);
    converter->heard_count = 0;
}

static void stop_receiving(sc_scan_converter *converter)
{
    receive(converter);
    sc_receiver_finish(converter->receiver);
    read_receiver(converter);
}

// Camera to memory.

static void digitise(sc_scan_converter *converter, sc_scan_memory *memory)
{
    const sc_video_gain gain = {converter->panel.snatch_brightness,
                                converter->panel.snatch_contrast};
    if (converter->switches.input == FROM_GREY_SCALE)
        sc_scan_memory_write_grey_scale(memory, 0);
    else
        sc_fast_scan_snatch(converter->fast_scan, sc_feed_picture(converter->camera), gain, memory);
}

void sc_scan_converter_snatch(sc_scan_converter *converter)
{
    if (converter->panel.hold && takes_fast_scan(converter->switches))
        converter->snatch_pressed = true;
}

static size_t samples_to_next_frame(const sc_scan_converter *converter)
{
    const double due = (double)converter->frames * converter->rate_hz / converter->frame_rate_hz;
    return (size_t)((uint64_t)ceil(due) - converter->samples);
}

bool sc_scan_converter_wants_camera(const sc_scan_converter *converter)
{
    return samples_to_next_frame(converter) == 0 &&
           !sc_feed_is_current(converter->camera, now_s(converter));
}

bool sc_scan_converter_needs_camera(const sc_scan_converter *converter)
{
    return sc_scan_converter_wants_camera(converter) && !sc_feed_is_open_ended(converter->camera);
}

void sc_scan_converter_write_camera(sc_scan_converter *converter, const sc_run *run)
{
    sc_feed_write(converter->camera, run, now_s(converter));
}

// Memory to slow scan.

static void start_slow_frame(sc_scan_converter *converter)
{
    const double line_s = sc_sstv_cycle_ms(converter->mode) / 1000;
    if (!converter->restarting && sends_memory(converter->switches))
        converter->blink_until_s = now_s(converter) + line_s;
    converter->restarting = false;
    sc_sstv_frame frame = {.mode = *converter->mode};
    frame.mode.width = SC_SCAN_MEMORY_MOST_SIDE; // whatever size the memory may be given meanwhile
    sc_sstv_modulator_start(converter->modulator, &frame);
}

static void send_line(sc_scan_converter *converter, int row)
{
    const sc_scan_memory_size size = converter->memory.size;
    sc_pixel stored[SC_SCAN_MEMORY_MOST_SIDE], sent[SC_SCAN_MEMORY_MOST_SIDE];
    if (row == 0 && !converter->panel.hold && takes_fast_scan(converter->switches))
        digitise(converter, &converter->memory);
    sc_scan_memory_read(&converter->memory, row * size.lines / converter->mode->height,
                        converter->switches.transmit == SEND_REVERSE, 1, stored);
    for (int x = 0; x < SC_SCAN_MEMORY_MOST_SIDE; x++)
        sent[x] = stored[x * size.pixels / SC_SCAN_MEMORY_MOST_SIDE];
    sc_sstv_modulator_write_rows(converter->modulator, sent);
}

static void generate(sc_scan_converter *converter, float *samples, size_t count)
{
    for (size_t done = 0; done < count;) {
        const size_t read =
            sc_sstv_modulator_read(converter->modulator, samples + done, count - done);
        done += read;
        converter->samples += read;
        if (done == count)
            break;
        const int row = sc_sstv_modulator_wanted_row(converter->modulator);
        if (row < 0)
            start_slow_frame(converter);
        else
            send_line(converter, row);
    }
}

static void copy_audio(float *to, const float *from, size_t count)
{
    if (from)
        memcpy(to, from, count * sizeof(float));
    else
        memset(to, 0, count * sizeof(float));
}

size_t sc_scan_converter_process(sc_scan_converter *converter, const sc_scan_converter_audio *audio,
                                 float *transmitter, size_t count)
{
    const size_t most = samples_to_next_frame(converter);
    count = count < most ? count : most;
    const switches position = converter->switches;
    if (!takes_fast_scan(position)) {
        const float *const sources[] = {audio->receiver, audio->tape, audio->other};
        copy_audio(converter->heard + converter->heard_count, sources[position.input], count);
        converter->heard_count += count;
    }
    generate(converter, transmitter, count);
    if (!sends_memory(position)) {
        const float *const sources[] = {audio->microphone, audio->tape, audio->other};
        copy_audio(transmitter, sources[position.transmit], count);
    }
    return count;
}

// Memory to display.

void sc_scan_converter_finish(sc_scan_converter *converter)
{
    stop_receiving(converter);
    converter->samples += samples_to_next_frame(converter);
}

bool sc_scan_converter_read(sc_scan_converter *converter, sc_run *frame)
{
    if (samples_to_next_frame(converter) > 0)
        return false;
    receive(converter);
    if (converter->snatch_pressed)
        digitise(converter, &converter->memory);
    converter->snatch_pressed = false;

    sc_scan_memory *shown = &converter->memory;
    if (converter->switches.display == SHOW_CAMERA) {
        shown = &converter->viewfinder;
        digitise(converter, shown);
    }
    const bool blink = now_s(converter) < converter->blink_until_s;
    const sc_picture *picture = sc_fast_scan_display(converter->fast_scan, blink ? NULL : shown,
                                                     converter->switches.transmit == SEND_REVERSE);
    *frame = sc_run_of_frame(picture, converter->frames++, converter->frame_rate_hz);
    return true;
}

// The front panel.

static bool read_switches(const sc_scan_converter_panel *panel, switches *position, sc_error *error)
{
    const int input = SC_CHOOSE("memory input", panel->memory_input, input_names, error);
    const int display = SC_CHOOSE("display", panel->display, display_names, error);
    const int transmit =
        SC_CHOOSE("transmit select", panel->transmit_select, transmit_names, error);
    *position = (switches){input, display, transmit};
    return input >= 0 && display >= 0 && transmit >= 0;
}

static bool check_knobs(const sc_scan_converter_panel *panel, sc_error *error)
{
    const int side = SC_SCAN_MEMORY_MOST_SIDE;
    return sc_check_range("the receive brightness", panel->receive_brightness, -1, 1, "", error) &&
           sc_check_range("the receive contrast", panel->receive_contrast, 0, 4, "", error) &&
           sc_check_range("the snatch brightness", panel->snatch_brightness, -1, 1, "", error) &&
           sc_check_range("the snatch contrast", panel->snatch_contrast, 0, 4, "", error) &&
           sc_check_range("the width", panel->width, 0.5, 2, "", error) &&
           sc_check_range("the level", panel->level, 0, 1, "", error) &&
           sc_check_range("the memory's width", panel->memory_pixels, 8, side, "pixels", error) &&
           sc_check_range("the memory's height", panel->memory_lines, 8, side, "lines", error) &&
           sc_check_range("the memory's depth", panel->memory_bits, 1, 8, "bits", error);
}

static bool resize_memory(sc_scan_converter *converter, sc_scan_memory_size size, sc_error *error)
{
    const sc_scan_memory_size old = converter->memory.size;
    if (size.pixels == old.pixels && size.lines == old.lines && size.bits == old.bits)
        return true;
    sc_fast_scan *fast_scan = sc_fast_scan_create(size, error);
    if (!fast_scan)
        return false;
    sc_fast_scan_destroy(converter->fast_scan);
    converter->fast_scan = fast_scan;
    converter->viewfinder.size = size;
    sc_scan_memory_copy(&converter->viewfinder, &converter->memory);
    converter->memory = converter->viewfinder;
    return true;
}

bool sc_scan_converter_set_panel(sc_scan_converter *converter, const sc_scan_converter_panel *panel,
                                 sc_error *error)
{
    const sc_scan_memory_size size = {panel->memory_pixels, panel->memory_lines,
                                      panel->memory_bits};
    switches position;
    if (!read_switches(panel, &position, error) || !check_knobs(panel, error) ||
        !resize_memory(converter, size, error))
        return false;
    converter->panel = *panel;
    converter->panel.memory_input = input_names[position.input];
    converter->panel.display = display_names[position.display];
    converter->panel.transmit_select = transmit_names[position.transmit];
    if (position.input != converter->switches.input)
        stop_receiving(converter);
    // Nobody wants to wait for the rest of a frame whose start was never sent.
    if (sends_memory(position) && !sends_memory(converter->switches) && !converter->restarting) {
        sc_sstv_modulator_close(converter->modulator);
        converter->restarting = true;
    }
    converter->switches = position;
    return sc_sstv_modulator_set_level(converter->modulator, panel->level, error);
}

sc_scan_converter_panel sc_scan_converter_get_panel(const sc_scan_converter *converter)
{
    return converter->panel;
}
