// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/editing_block.h"

#include <gr-sstvconv/caption.h>

extern "C" {
#include "studio/caption.h"
}

namespace gr::sstvconv
{

class caption_impl : public caption, public editing_block
{
public:
    explicit caption_impl(owned<sc_caption> core)
        : gr::block("caption", picture_ports(1), picture_ports(1)), d_caption(std::move(core))
    {
        d_controls.text("text", [this](const std::string &value) { set_text(value); });
        d_controls.text("position", [this](const std::string &value) { set_position(value); });
        d_controls.text("style", [this](const std::string &value) { set_style(value); });
        d_controls.number("size", [this](double value) { set_size(value); });
        d_controls.text("colour", [this](const std::string &value) { set_colour(value); });
        d_controls.text("utc", [this](const std::string &value) { set_utc(value); });
    }

    void set_text(const std::string &text) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_text, d_caption.get(), text.c_str());
    }

    void set_position(const std::string &position) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_position, d_caption.get(), position.c_str());
    }

    void set_style(const std::string &style) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_style, d_caption.get(), style.c_str());
    }

    void set_size(double size) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_size, d_caption.get(), size);
    }

    void set_colour(const std::string &colour) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_colour, d_caption.get(), colour.c_str());
    }

    void set_utc(const std::string &utc) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_caption_set_utc, d_caption.get(), utc.c_str());
    }

private:
    void take(const sc_run &run) override
    {
        attempt(*this, sc_caption_write, d_caption.get(), &run, time(nullptr));
    }

    bool give(sc_run &run) override { return sc_caption_read(d_caption.get(), &run); }
    bool pending() const override { return sc_caption_pending(d_caption.get()); }

    owned<sc_caption> d_caption;
    controls d_controls{*this};
};

caption::sptr caption::make(const std::string &text, const std::string &position,
                            const std::string &style, double size, const std::string &colour,
                            const std::string &utc, const std::string &font)
{
    auto core = create(sc_caption_create, sc_caption_destroy, font.c_str());
    require(sc_caption_set_text, core.get(), text.c_str());
    require(sc_caption_set_position, core.get(), position.c_str());
    require(sc_caption_set_style, core.get(), style.c_str());
    require(sc_caption_set_size, core.get(), size);
    require(sc_caption_set_colour, core.get(), colour.c_str());
    require(sc_caption_set_utc, core.get(), utc.c_str());
    return gnuradio::make_block_sptr<caption_impl>(std::move(core));
}

} // namespace gr::sstvconv
