// SPDX-License-Identifier: GPL-3.0-or-later
// What the tests of objects that draw pictures share.
#pragma once

#include <boost/test/unit_test.hpp>

#include <memory>
#include <string>
#include <vector>

extern "C" {
#include "picture/run.h"
}

constexpr uint32_t white = 0xFFFFFF;

/// A colour as it is written in #rrggbb.
inline uint32_t rgb(sc_pixel pixel)
{
    return pixel.r << 16 | pixel.g << 8 | pixel.b;
}

template <class Object>
auto owning(Object *object, void (*destroy)(Object *))
{
    BOOST_REQUIRE(object);
    return std::shared_ptr<Object>(object, destroy);
}

inline bool mentions(const sc_error &error, const std::string &words)
{
    return std::string(error.text).find(words) != std::string::npos;
}

/// A picture that can be copied and compared.
struct image {
    sc_raster raster;
    std::vector<sc_pixel> pixels;

    image(int width, int height, uint8_t level)
        : raster{width, height, 1.0 * width / height},
          pixels(sc_raster_pixels(raster), {level, level, level, 255})
    {
    }
    image(sc_raster size, const sc_pixel *first)
        : raster(size), pixels(first, first + sc_raster_pixels(size))
    {
    }
    explicit image(const sc_picture *picture) : image(picture->raster, picture->pixels) {}

    sc_pixel &at(int x, int y) { return pixels.at(y * raster.width + x); }
    uint32_t operator()(int x, int y) const { return rgb(pixels.at(y * raster.width + x)); }

    int count(uint32_t colour) const
    {
        return std::count_if(pixels.begin(), pixels.end(),
                             [colour](sc_pixel pixel) { return rgb(pixel) == colour; });
    }

    bool operator==(const image &other) const
    {
        return pixels.size() == other.pixels.size() &&
               memcmp(pixels.data(), other.pixels.data(), pixels.size() * sizeof(sc_pixel)) == 0;
    }

    /// Some of its rows, as a slow picture sends them.
    sc_run rows(int first, int count) const
    {
        sc_run run{};
        run.raster = raster;
        run.first_row = first;
        run.rows = count;
        run.pixels = &pixels.at(first * raster.width);
        run.finished = first + count == raster.height;
        return run;
    }

    sc_run whole() const { return rows(0, raster.height); }

    void draw(const sc_run &run)
    {
        std::copy_n(run.pixels, sc_run_pixels(&run), &at(0, run.first_row));
    }
};
