// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/editing_block.h"

#include <gr-sstvconv/picture_effects.h>

extern "C" {
#include "studio/effects.h"
}

namespace gr::sstvconv
{

class picture_effects_impl : public picture_effects, public editing_block
{
public:
    explicit picture_effects_impl(owned<sc_effects> core)
        : gr::block("picture_effects", picture_ports(1), picture_ports(1)),
          d_effects(std::move(core))
    {
        d_controls.flag("freeze", [this](bool value) { set_freeze(value); });
        d_controls.text("mirror", [this](const std::string &value) { set_mirror(value); });
        d_controls.number("zoom", [this](double value) { set_zoom(value); });
        d_controls.number("warp", [this](double value) { set_warp(value); });
        d_controls.integer("mosaic", [this](int value) { set_mosaic(value); });
        d_controls.integer("levels", [this](int value) { set_levels(value); });
        d_controls.flag("negative", [this](bool value) { set_negative(value); });
    }

    void set_freeze(bool freeze) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_freeze, d_effects.get(), freeze);
    }

    void set_mirror(const std::string &mirror) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_mirror, d_effects.get(), mirror.c_str());
    }

    void set_zoom(double zoom) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_zoom, d_effects.get(), zoom);
    }

    void set_warp(double warp) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_warp, d_effects.get(), warp);
    }

    void set_mosaic(int mosaic) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_mosaic, d_effects.get(), mosaic);
    }

    void set_levels(int levels) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_effects_set_levels, d_effects.get(), levels);
    }

    void set_negative(bool negative) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_effects_set_negative(d_effects.get(), negative);
    }

private:
    void take(const sc_run &run) override
    {
        attempt(*this, sc_effects_write, d_effects.get(), &run);
    }
    bool give(sc_run &run) override { return sc_effects_read(d_effects.get(), &run); }
    bool pending() const override { return sc_effects_pending(d_effects.get()); }

    owned<sc_effects> d_effects;
    controls d_controls{*this};
};

picture_effects::sptr picture_effects::make(bool freeze, const std::string &mirror, double zoom,
                                            double warp, int mosaic, int levels, bool negative)
{
    auto core = create(sc_effects_create, sc_effects_destroy);
    require(sc_effects_set_freeze, core.get(), freeze);
    require(sc_effects_set_mirror, core.get(), mirror.c_str());
    require(sc_effects_set_zoom, core.get(), zoom);
    require(sc_effects_set_warp, core.get(), warp);
    require(sc_effects_set_mosaic, core.get(), mosaic);
    require(sc_effects_set_levels, core.get(), levels);
    sc_effects_set_negative(core.get(), negative);
    return gnuradio::make_block_sptr<picture_effects_impl>(std::move(core));
}

} // namespace gr::sstvconv
