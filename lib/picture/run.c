// SPDX-License-Identifier: GPL-3.0-or-later
#include "picture/run.h"

static const double longest_s = 1e12;

sc_run sc_run_of_picture(const sc_picture *picture, double time_s, double duration_s)
{
    return (sc_run){.raster = picture->raster,
                    .rows = picture->raster.height,
                    .pixels = picture->pixels,
                    .time_s = time_s,
                    .duration_s = duration_s,
                    .finished = true};
}

sc_run sc_run_of_frame(const sc_picture *picture, uint64_t frame, double frame_rate_hz)
{
    sc_run run = sc_run_of_picture(picture, (double)frame / frame_rate_hz, 1 / frame_rate_hz);
    run.frame_rate_hz = frame_rate_hz;
    return run;
}

bool sc_frame_rate_check(double frame_rate_hz, sc_error *error)
{
    return sc_check_range("the frame rate", frame_rate_hz, 0.001, 1000, "Hz", error);
}

bool sc_run_check(const sc_run *run, sc_error *error)
{
    const int height = run->raster.height;
    return sc_raster_check(run->raster, error) &&
           sc_check_range("first_row", run->first_row, 0, height - 1, "", error) &&
           sc_check_range("rows", run->rows, 1, height - run->first_row, "", error) &&
           sc_check_range("time", run->time_s, -longest_s, longest_s, "s", error) &&
           sc_check_range("duration", run->duration_s, 0, longest_s, "s", error) &&
           (run->frame_rate_hz == 0 || sc_frame_rate_check(run->frame_rate_hz, error));
}
