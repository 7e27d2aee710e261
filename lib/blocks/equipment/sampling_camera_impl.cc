// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"
#include "blocks/support/transmitter_block.h"

#include <gr-sstvconv/sampling_camera.h>

namespace gr::sstvconv
{

class sampling_camera_impl : public sampling_camera, public transmitter_block
{
public:
    sampling_camera_impl(const sc_sstv_transmitter_options &options, double level)
        : gr::block("sampling_camera", picture_ports(1), io_signature::make(1, 1, sizeof(float))),
          transmitter_block(options, level)
    {
        d_controls.text("mode", [this](const std::string &mode) { set_mode(mode); });
        d_controls.number("level", [this](double value) { set_level(value); });
        d_controls.flag("shutter", [this](bool shutter) { set_shutter(shutter); });
        d_controls.flag("flying_spot", [this](bool on) { set_flying_spot(on); });
    }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_mode, transmitter(), mode.c_str());
    }

    void set_level(double level) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_level, transmitter(), level);
    }

    void set_shutter(bool shutter) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sstv_transmitter_set_shutter(transmitter(), shutter);
    }

    void set_flying_spot(bool flying_spot) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sstv_transmitter_set_negative(transmitter(), flying_spot);
    }

private:
    controls d_controls{*this};
};

sampling_camera::sptr sampling_camera::make(double sample_rate, const std::string &mode,
                                            double level, bool shutter, bool flying_spot)
{
    sc_sstv_transmitter_options options{};
    options.rate_hz = sample_rate;
    options.mode = mode.c_str();
    options.fit = "crop";
    options.repeats = 1;
    sptr block = gnuradio::make_block_sptr<sampling_camera_impl>(options, level);
    block->set_shutter(shutter);
    block->set_flying_spot(flying_spot);
    return block;
}

} // namespace gr::sstvconv
