// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/phosphor.h>

extern "C" {
#include "equipment/phosphor.h"
}

namespace gr::sstvconv
{

class phosphor_impl : public phosphor, public picture_block
{
public:
    explicit phosphor_impl(const sc_phosphor_options &options)
        : gr::block("phosphor", picture_ports(1), picture_ports(1)),
          picture_block({128, 128, 1}, options.live),
          d_tube(create(sc_phosphor_create, sc_phosphor_destroy, &options))
    {
        d_controls.number("persistence_s", [this](double seconds) { set_persistence_s(seconds); });
    }

    void set_persistence_s(double persistence_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_phosphor_set_persistence, d_tube.get(), persistence_s);
    }

private:
    void take(const sc_run &run) override { sc_phosphor_write(d_tube.get(), &run); }
    bool give(sc_run &run) override { return sc_phosphor_read(d_tube.get(), &run); }
    void finish() override { sc_phosphor_finish(d_tube.get()); }

    owned<sc_phosphor> d_tube;
    controls d_controls{*this};
};

phosphor::sptr phosphor::make(double persistence_s, double frame_rate, bool live)
{
    return gnuradio::make_block_sptr<phosphor_impl>(
        sc_phosphor_options{persistence_s, frame_rate, live});
}

} // namespace gr::sstvconv
