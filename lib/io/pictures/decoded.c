// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/pictures/decoded.h"

#include "base/number.h"
#include "picture/scaler.h"

#include <math.h>

/// For each EXIF orientation, how an upright pixel's place leads to the stored one.
static const struct {
    bool transposed, mirrored, flipped;
} turns[] = {
    [1] = {false, false, false}, [2] = {false, true, false}, [3] = {false, true, true},
    [4] = {false, false, true},  [5] = {true, false, false}, [6] = {true, false, true},
    [7] = {true, true, true},    [8] = {true, true, false},
};

bool sc_decoded_check_size(uint32_t width, uint32_t height, sc_error *error)
{
    if (width <= SC_MAX_FILE_SIDE && height <= SC_MAX_FILE_SIDE &&
        (uint64_t)width * height <= SC_MAX_FILE_PIXELS)
        return true;
    return sc_fail(error, "it is %u x %u pixels, and the limits are %d megapixels and %d a side",
                   width, height, SC_MAX_FILE_PIXELS / 1000000, SC_MAX_FILE_SIDE);
}

static sc_picture *turned(const sc_picture *stored, int orientation, sc_error *error)
{
    const sc_raster from = stored->raster;
    const bool transposed = turns[orientation].transposed;
    const sc_raster to = transposed ? (sc_raster){from.height, from.width, 1 / from.aspect} : from;
    sc_picture *upright = sc_picture_create(to, error);
    for (int y = 0; upright && y < to.height; y++) {
        for (int x = 0; x < to.width; x++) {
            const int across = transposed ? y : x, down = transposed ? x : y;
            const int column = turns[orientation].mirrored ? from.width - 1 - across : across;
            const int row = turns[orientation].flipped ? from.height - 1 - down : down;
            sc_picture_row(upright, y)[x] = sc_picture_row(stored, row)[column];
        }
    }
    return upright;
}

sc_picture *sc_decoded_upright(const sc_decoded *decoded, sc_error *error)
{
    sc_raster raster = decoded->picture.raster;
    const double scale = (double)SC_MAX_SIDE / sc_max(raster.width, raster.height);
    if (scale >= 1)
        return turned(&decoded->picture, decoded->orientation, error);
    raster.width = sc_max((int)lround(raster.width * scale), 1);
    raster.height = sc_max((int)lround(raster.height * scale), 1);
    raster.aspect = fmin(fmax(raster.aspect, 1.0 / SC_MAX_SIDE), SC_MAX_SIDE);
    sc_picture *reduced = sc_picture_scaled(&decoded->picture, raster, SC_FIT_STRETCH, error);
    sc_picture *upright = reduced ? turned(reduced, decoded->orientation, error) : NULL;
    sc_picture_destroy(reduced);
    return upright;
}
