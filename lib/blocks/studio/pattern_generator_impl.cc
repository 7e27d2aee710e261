// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/generator_block.h"

#include <gr-sstvconv/pattern_generator.h>

extern "C" {
#include "io/pictures/still.h"
#include "studio/pattern.h"
}

namespace gr::sstvconv
{

class pattern_generator_impl : public pattern_generator, public generator_block
{
public:
    pattern_generator_impl(owned<sc_pattern> pattern, sc_raster raster, const sc_cadence &cadence)
        : gr::block("pattern_generator", picture_ports(0), picture_ports(1)),
          generator_block(raster, cadence), d_pattern(std::move(pattern))
    {
        d_controls.text("pattern", [this](const std::string &name) { set_pattern(name); });
        d_controls.text("callsign", [this](const std::string &text) { set_callsign(text); });
        d_controls.text("line1", [this](const std::string &text) { set_line1(text); });
        d_controls.text("line2", [this](const std::string &text) { set_line2(text); });
        d_controls.text("logo", [this](const std::string &path) { set_logo(path); });
        d_controls.text("photograph", [this](const std::string &path) { set_photograph(path); });
    }

    void set_pattern(const std::string &pattern) override
    {
        change(sc_pattern_select, d_pattern.get(), pattern.c_str());
    }

    void set_callsign(const std::string &callsign) override
    {
        change(sc_pattern_set_lettering, d_pattern.get(), callsign.c_str(), nullptr, nullptr);
    }

    void set_line1(const std::string &line1) override
    {
        change(sc_pattern_set_lettering, d_pattern.get(), nullptr, line1.c_str(), nullptr);
    }

    void set_line2(const std::string &line2) override
    {
        change(sc_pattern_set_lettering, d_pattern.get(), nullptr, nullptr, line2.c_str());
    }

    void set_logo(const std::string &logo) override { load(sc_pattern_set_logo, logo); }

    void set_photograph(const std::string &photograph) override
    {
        load(sc_pattern_set_photograph, photograph);
    }

private:
    /// The file is read without the lock, so that the pictures go on meanwhile.
    void load(bool (*set)(sc_pattern *, sc_picture *, sc_error *), const std::string &path)
    {
        sc_picture *picture = path.empty() ? nullptr : attempt(*this, sc_still_load, path.c_str());
        if (picture || path.empty())
            change(set, d_pattern.get(), picture);
    }

    const sc_picture *draw(double time_s) override
    {
        return sc_pattern_draw(d_pattern.get(), time_s);
    }

    owned<sc_pattern> d_pattern;
    controls d_controls{*this};
};

pattern_generator::sptr pattern_generator::make(const std::string &pattern, int width, int height,
                                                double frame_rate, double aspect, bool live,
                                                int64_t frames, const std::string &callsign,
                                                const std::string &line1, const std::string &line2,
                                                const std::string &logo,
                                                const std::string &photograph)
{
    const sc_raster raster{width, height, aspect};
    auto drawing = create(sc_pattern_create, sc_pattern_destroy, pattern.c_str(), raster);
    if (!(callsign + line1 + line2).empty())
        require(sc_pattern_set_lettering, drawing.get(), callsign.c_str(), line1.c_str(),
                line2.c_str());
    if (!logo.empty())
        require(sc_pattern_set_logo, drawing.get(), require(sc_still_load, logo.c_str()));
    if (!photograph.empty())
        require(sc_pattern_set_photograph, drawing.get(),
                require(sc_still_load, photograph.c_str()));
    return gnuradio::make_block_sptr<pattern_generator_impl>(
        std::move(drawing), raster, sc_cadence{frame_rate, frames, live, 0, false});
}

} // namespace gr::sstvconv
