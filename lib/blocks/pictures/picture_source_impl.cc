// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/picture_source.h>

extern "C" {
#include "io/pictures/source.h"
}

namespace gr::sstvconv
{

class picture_source_impl : public picture_source, public picture_block
{
public:
    picture_source_impl(const std::string &path, double dwell_s, bool repeat, bool live)
        : gr::block("picture_source", picture_ports(0), picture_ports(1)),
          picture_block(picture_output::usual_raster, live),
          d_source(create(sc_source_create, sc_source_destroy, dwell_s, repeat))
    {
        if (!path.empty() || !live)
            require(sc_source_play, d_source.get(), path.c_str());
        d_controls.text("path", [this](const std::string &value) { set_path(value); });
        d_controls.number("dwell_s", [this](double value) { set_dwell_s(value); });
    }

    void set_path(const std::string &path) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (attempt(*this, sc_source_play, d_source.get(), path.c_str())) {
            send_at_once();
            d_ended = false;
        }
    }

    void set_dwell_s(double dwell_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_source_set_dwell, d_source.get(), dwell_s);
    }

private:
    bool give(sc_run &run) override
    {
        sc_error error{};
        const sc_read outcome = sc_source_read(d_source.get(), &run, &error);
        if (outcome == SC_READ_FAILED)
            log_error(*this, error.text);
        d_ended = outcome == SC_READ_END;
        return outcome == SC_READ_OK;
    }

    bool exhausted() override { return d_ended && !live(); }

    owned<sc_source> d_source;
    bool d_ended = false;
    controls d_controls{*this};
};

picture_source::sptr picture_source::make(const std::string &path, double dwell_s, bool repeat,
                                          bool live)
{
    return gnuradio::make_block_sptr<picture_source_impl>(path, dwell_s, repeat, live);
}

} // namespace gr::sstvconv
