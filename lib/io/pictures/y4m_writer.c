// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/y4m_writer.h"

#include "io/output.h"
#include "io/pictures/bt709.h"
#include "picture/fitter.h"
#include "picture/ycbcr.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char marker[6] = "FRAME\n";

struct sc_y4m_writer {
    sc_output *output;
    sc_fitter *fitter;
    uint8_t *frame; ///< the marker and three planes
};

typedef struct {
    long long above, below;
} fraction;

/// The fraction with the least denominator that is as good as exact, such as 30000/1001.
static fraction fraction_of(double value)
{
    long long below = 1;
    while (below < 100000 &&
           fabs(remainder(value * (double)below, 1)) > 1e-9 * value * (double)below)
        below++;
    return (fraction){llround(value * (double)below), below};
}

static bool write_header(sc_output *output, sc_raster raster, double frame_rate_hz, sc_error *error)
{
    const fraction rate = fraction_of(frame_rate_hz);
    const fraction pixel = fraction_of(raster.aspect * raster.height / raster.width);
    char header[192];
    const int length =
        snprintf(header, sizeof header,
                 "YUV4MPEG2 W%d H%d F%lld:%lld I? A%lld:%lld C444 XCOLORRANGE=LIMITED%s\n",
                 raster.width, raster.height, rate.above, rate.below, pixel.above, pixel.below,
                 sc_is_high_definition(raster.width, raster.height) ? " XCOLORMATRIX=BT601" : "");
    return sc_output_write(output, header, length, error);
}

sc_y4m_writer *sc_y4m_writer_open(const char *path, sc_raster raster, double frame_rate_hz,
                                  sc_patience patience, sc_error *error)
{
    sc_y4m_writer *writer = sc_allocate(1, sizeof *writer, error);
    if (!writer)
        return NULL;
    writer->fitter = sc_fitter_create(raster, SC_FIT_PAD, error);
    if (writer->fitter)
        writer->frame = sc_allocate(sizeof marker + 3 * sc_raster_pixels(raster), 1, error);
    if (writer->frame)
        writer->output = sc_output_open_patiently(path, patience, error);
    if (writer->output && write_header(writer->output, raster, frame_rate_hz, error))
        return writer;
    sc_y4m_writer_close(writer);
    return NULL;
}

void sc_y4m_writer_close(sc_y4m_writer *writer)
{
    if (!writer)
        return;
    sc_output_close(writer->output);
    sc_fitter_destroy(writer->fitter);
    free(writer->frame);
    free(writer);
}

static bool write_frame(sc_y4m_writer *writer, sc_error *error)
{
    const sc_picture *picture = sc_fitter_picture(writer->fitter);
    const size_t plane = sc_raster_pixels(picture->raster);
    uint8_t *luma = mempcpy(writer->frame, marker, sizeof marker);
    sc_ycbcr_from_pixels(picture->pixels, plane, luma, luma + plane, luma + 2 * plane);

    const int descriptor = sc_output_descriptor(writer->output);
    const off_t whole_bytes = lseek(descriptor, 0, SEEK_CUR);
    if (sc_output_write(writer->output, writer->frame, sizeof marker + 3 * plane, error))
        return sc_output_publish(writer->output, error);
    if (whole_bytes >= 0 && ftruncate(descriptor, whole_bytes) == 0)
        lseek(descriptor, whole_bytes, SEEK_SET);
    return false;
}

bool sc_y4m_writer_write(sc_y4m_writer *writer, const sc_run *run, sc_error *error)
{
    return sc_fitter_write(writer->fitter, run, error) &&
           (!run->finished || write_frame(writer, error));
}
