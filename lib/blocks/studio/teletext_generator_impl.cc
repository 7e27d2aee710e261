// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/generator_block.h"

#include <gr-sstvconv/teletext_generator.h>

extern "C" {
#include "io/pages/teletext_file.h"
#include "studio/typed_text.h"
#include "teletext/renderer.h"
}

namespace gr::sstvconv
{

namespace
{

owned<sc_teletext_carousel> own(sc_teletext_carousel *pages)
{
    return {pages, [](sc_teletext_carousel *memory) { free(memory); }};
}

sc_teletext_carousel *pages_of_text(std::string text, sc_error *error)
{
    sc_typed_text_unescape(text.data(), text.data());
    return sc_teletext_from_text(text.c_str(), error);
}

} // namespace

class teletext_generator_impl : public teletext_generator, public generator_block
{
public:
    teletext_generator_impl(owned<sc_teletext> core, sc_raster raster, const sc_cadence &cadence)
        : gr::block("teletext_generator", picture_ports(0), picture_ports(1)),
          generator_block(raster, cadence), d_teletext(std::move(core))
    {
        d_controls.text("path", [this](const std::string &path) { set_path(path); });
        d_controls.text("text", [this](const std::string &text) { set_text(text); });
        d_controls.text("display", [this](const std::string &name) { set_display(name); });
        d_controls.flag("reveal", [this](bool reveal) { set_reveal(reveal); });
    }

    void set_path(const std::string &path) override
    {
        if (const auto pages = own(attempt(*this, sc_teletext_read, path.c_str())))
            change(sc_teletext_set_pages, d_teletext.get(), pages.get());
    }

    void set_text(const std::string &text) override
    {
        if (const auto pages = own(attempt(*this, pages_of_text, text)))
            change(sc_teletext_set_pages, d_teletext.get(), pages.get());
    }

    void set_display(const std::string &display) override
    {
        change(sc_teletext_set_display, d_teletext.get(), display.c_str());
    }

    void set_reveal(bool reveal) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_teletext_set_reveal(d_teletext.get(), reveal);
        changed();
    }

private:
    const sc_picture *draw(double time_s) override
    {
        return sc_teletext_draw(d_teletext.get(), time_s);
    }

    owned<sc_teletext> d_teletext;
    controls d_controls{*this};
};

teletext_generator::sptr teletext_generator::make(const std::string &path, int width, int height,
                                                  double frame_rate, double aspect, bool live,
                                                  int64_t frames, const std::string &text,
                                                  const std::string &display, bool reveal)
{
    const sc_raster raster{width, height, aspect};
    auto core = create(sc_teletext_create, sc_teletext_destroy, raster);
    const auto pages =
        own(path.empty() ? require(pages_of_text, text) : require(sc_teletext_read, path.c_str()));
    require(sc_teletext_set_pages, core.get(), pages.get());
    require(sc_teletext_set_display, core.get(), display.c_str());
    sc_teletext_set_reveal(core.get(), reveal);
    return gnuradio::make_block_sptr<teletext_generator_impl>(
        std::move(core), raster, sc_cadence{frame_rate, frames, live, 0, false});
}

} // namespace gr::sstvconv
