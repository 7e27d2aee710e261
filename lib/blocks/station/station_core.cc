// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/station/station_core.h"

#include "blocks/support/core.h"

extern "C" {
#include "io/pictures/still.h"
#include "sstv/header.h"
#include "sstv/transmit/keyer.h"
#include "sstv/transmit/transmitter.h"
#include "studio/pattern.h"
}

namespace gr::sstvconv::station
{

namespace
{

size_t bytes_in(sc_raster raster)
{
    return sizeof(sc_pixel) * raster.width * raster.height;
}

still copy_of(const sc_picture &picture)
{
    const sc_raster raster = picture.raster;
    return {{reinterpret_cast<const char *>(picture.pixels), bytes_in(raster)},
            raster.width,
            raster.height,
            raster.aspect};
}

class picture_transmission : public transmission
{
public:
    picture_transmission(const sc_sstv_transmitter_options &options, const still &picture,
                         const std::string &station_id, const std::string &morse_id)
        : d_core(create(sc_sstv_transmitter_create, sc_sstv_transmitter_destroy, &options))
    {
        require(sc_sstv_transmitter_set_station_id, d_core.get(), station_id.c_str());
        require(sc_sstv_transmitter_set_morse_id, d_core.get(), morse_id.c_str());
        std::string rgba = picture.rgba;
        const sc_picture whole = {{picture.width, picture.height, picture.aspect},
                                  reinterpret_cast<sc_pixel *>(rgba.data())};
        const sc_run run = sc_run_of_picture(&whole, 0, 0);
        require(sc_run_check, &run);
        if (rgba.size() != bytes_in(whole.raster))
            throw std::invalid_argument("the pixels do not fill the picture");
        sc_sstv_transmitter_write(d_core.get(), &run);
        sc_sstv_transmitter_finish(d_core.get());
    }

    double seconds() const override { return sc_sstv_transmitter_picture_s(d_core.get()); }

    size_t read(double level, float *samples, size_t count) override
    {
        require(sc_sstv_transmitter_set_level, d_core.get(), level);
        return sc_sstv_transmitter_read(d_core.get(), samples, count);
    }

    void stop() override { sc_sstv_transmitter_set_on(d_core.get(), false); }

private:
    owned<sc_sstv_transmitter> d_core;
};

class tone_transmission : public transmission
{
public:
    tone_transmission(double rate_hz, double hz, double seconds)
        : d_core(create(sc_keyer_create, sc_keyer_destroy, rate_hz, false)), d_seconds(seconds)
    {
        sc_keyer_start_tone(d_core.get(), hz, seconds);
    }

    double seconds() const override { return d_seconds; }

    size_t read(double level, float *samples, size_t count) override
    {
        return sc_keyer_read(d_core.get(), static_cast<float>(level), samples, count);
    }

    void stop() override { sc_keyer_stop(d_core.get()); }

private:
    owned<sc_keyer> d_core;
    const double d_seconds;
};

} // namespace

std::vector<mode> modes()
{
    std::vector<mode> all;
    const auto add = [&all](const auto &table) {
        for (const sc_sstv_mode &one : table)
            all.push_back({one.name, one.width, one.height, one.aspect,
                           sc_sstv_mode_colour(&one) != SC_SSTV_GREY,
                           (sc_sstv_header_ms(&one) + sc_sstv_frame_ms(&one)) / 1000});
    };
    add(sc_sstv_modes);
    add(sc_sstv_variants);
    return all;
}

still load_still(const std::string &path)
{
    return copy_of(*create(sc_still_load, sc_picture_destroy, path.c_str()));
}

still draw_test_card(int width, int height, double aspect, const std::string &callsign)
{
    const auto card = create(sc_pattern_create, sc_pattern_destroy, "test-card",
                             sc_raster{width, height, aspect});
    require(sc_pattern_set_lettering, card.get(), callsign.c_str(), "", "");
    return copy_of(*sc_pattern_draw(card.get(), 0));
}

std::unique_ptr<transmission> transmission::of_picture(double rate_hz, const still &picture,
                                                       const std::string &mode,
                                                       const std::string &station_id,
                                                       const std::string &morse_id,
                                                       bool keying_tones, bool full_range)
{
    const sc_sstv_transmitter_options options = {
        rate_hz, false, mode.c_str(), "stretch", full_range, keying_tones, 1};
    return std::make_unique<picture_transmission>(options, picture, station_id, morse_id);
}

std::unique_ptr<transmission> transmission::of_tone(double rate_hz, double hz, double seconds)
{
    return std::make_unique<tone_transmission>(rate_hz, hz, seconds);
}

} // namespace gr::sstvconv::station
