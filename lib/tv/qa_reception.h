// SPDX-License-Identifier: GPL-3.0-or-later
// Signals and measurements that the tests of the receiving side share.
#pragma once

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <vector>

extern "C" {
#include "tv/receive/composite_decoder.h"
#include "tv/transmit/composite_encoder.h"
}

namespace reception
{

using samples = std::vector<float>;
using painter = std::function<sc_pixel(int x, int y, int frame)>;

constexpr double rate_hz = 13.5e6;

/// 75 % colour bars.
inline sc_pixel bars(int x, int /*y*/, int /*frame*/)
{
    const int bar = x / 90;
    const auto level = [](bool on) { return static_cast<uint8_t>(on ? 191 : 0); };
    return {level(!(bar & 2)), level(!(bar & 4)), level(!(bar & 1)), 255};
}

inline sc_pixel grey(double level)
{
    const auto byte = static_cast<uint8_t>(level);
    return {byte, byte, byte, 255};
}

inline samples encode(const char *name, int frames, const painter &paint = bars,
                      double rate = rate_hz)
{
    const sc_raster raster = sc_composite_encoder_raster(sc_tv_standard_find(name, nullptr));
    sc_picture *picture = sc_picture_create(raster, nullptr);
    sc_composite_encoder *encoder = sc_composite_encoder_create(name, rate, nullptr);
    samples video, piece(1 << 16);
    for (int frame = 0; frame < frames; frame++) {
        for (int y = 0; y < raster.height; y++)
            for (int x = 0; x < raster.width; x++)
                sc_picture_row(picture, y)[x] = paint(x, y, frame);
        const sc_run run = sc_run_of_picture(picture, 0, 0);
        BOOST_REQUIRE(sc_composite_encoder_write(encoder, &run, nullptr));
        while (const size_t count = sc_composite_encoder_read(encoder, piece.data(), piece.size()))
            video.insert(video.end(), piece.data(), piece.data() + count);
    }
    sc_composite_encoder_destroy(encoder);
    sc_picture_destroy(picture);
    return video;
}

/// Passes each sample and its time through `change`.
inline samples altered(samples video, const std::function<double(double, double)> &change)
{
    for (size_t i = 0; i < video.size(); i++)
        video[i] = static_cast<float>(change(video[i], static_cast<double>(i) / rate_hz));
    return video;
}

/// White noise, this far below the 0.7 V from black to white.
inline samples noisy(samples video, double snr_db)
{
    std::mt19937 random(4);
    std::normal_distribution<float> noise(0, 0.7 * std::pow(10, -snr_db / 20));
    for (float &sample : video)
        sample += noise(random);
    return video;
}

struct frame {
    sc_run run;
    std::vector<sc_pixel> pixels;

    std::string mode() const { return run.report.mode; }
    sc_pixel at(int x, int y) const { return pixels[y * run.raster.width + x]; }

    /// The worst error of any channel of any bar, each averaged over its middle.
    double bar_error() const
    {
        double worst = 0;
        for (int bar = 0; bar < 8; bar++) {
            const sc_pixel wanted = bars(90 * bar, 0, 0);
            double red = 0, green = 0, blue = 0, count = 0;
            for (int y = run.rows / 4; y < run.rows * 3 / 4; y++)
                for (int x = 90 * bar + 30; x < 90 * bar + 70; x++, count++) {
                    red += at(x, y).r - wanted.r;
                    green += at(x, y).g - wanted.g;
                    blue += at(x, y).b - wanted.b;
                }
            worst = std::max(
                {worst, std::abs(red) / count, std::abs(green) / count, std::abs(blue) / count});
        }
        return worst;
    }

    /// The RMS difference from a picture, leaving out the edges that blanking softens.
    double error(const painter &paint, int number = 0) const
    {
        double sum = 0, count = 0;
        for (int y = 2; y < run.rows - 2; y++)
            for (int x = 16; x < run.raster.width - 16; x++, count += 3) {
                const sc_pixel got = at(x, y), wanted = paint(x, y, number);
                sum += std::pow(got.r - wanted.r, 2) + std::pow(got.g - wanted.g, 2) +
                       std::pow(got.b - wanted.b, 2);
            }
        return std::sqrt(sum / count);
    }
};

inline std::vector<frame> decode(const samples &video, const char *standard = "auto",
                                 double rate = rate_hz,
                                 const std::function<void(sc_composite_decoder *)> &set = {})
{
    sc_composite_decoder *decoder = sc_composite_decoder_create(standard, rate, nullptr);
    BOOST_REQUIRE(decoder);
    if (set)
        set(decoder);
    std::vector<frame> frames;
    for (size_t done = 0; done < video.size();) {
        done += sc_composite_decoder_write(decoder, video.data() + done, video.size() - done);
        sc_run run;
        if (sc_composite_decoder_read(decoder, &run))
            frames.push_back({run, {run.pixels, run.pixels + sc_run_pixels(&run)}});
    }
    sc_composite_decoder_destroy(decoder);
    BOOST_REQUIRE(!frames.empty());
    return frames;
}

/// The largest difference between two signals, from sample `first` on.
inline double difference(const samples &a, const samples &b, size_t first = 0)
{
    double worst = 0;
    for (size_t i = first; i < std::min(a.size(), b.size()); i++)
        worst = std::max<double>(std::isnan(a[i] - b[i]) ? INFINITY : std::abs(a[i] - b[i]), worst);
    return worst;
}

} // namespace reception
