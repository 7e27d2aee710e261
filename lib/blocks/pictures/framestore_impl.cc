// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/framestore.h>

extern "C" {
#include "video/framestore.h"
}

namespace gr::sstvconv
{

class framestore_impl : public framestore, public picture_block
{
public:
    explicit framestore_impl(const sc_framestore_options &options)
        : gr::block("framestore", picture_ports(1), picture_ports(1)),
          picture_block(options.raster, options.live),
          d_store(create(sc_framestore_create, sc_framestore_destroy, &options))
    {
        d_controls.flag("hold", [this](bool hold) { set_hold(hold); });
        d_controls.flag("smooth", [this](bool smooth) { set_smooth(smooth); });
        d_controls.action("snatch", [this] { snatch(); });
        d_controls.action("clear", [this] { clear(); });
    }

    void set_hold(bool hold) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_framestore_set_hold(d_store.get(), hold);
    }

    void set_smooth(bool smooth) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_framestore_set_smooth, d_store.get(), smooth);
    }

    void snatch() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_framestore_snatch(d_store.get());
    }

    void clear() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_framestore_clear(d_store.get());
    }

private:
    void take(const sc_run &run) override { sc_framestore_write(d_store.get(), &run); }
    bool give(sc_run &run) override { return sc_framestore_read(d_store.get(), &run); }
    void finish() override { sc_framestore_finish(d_store.get()); }

    owned<sc_framestore> d_store;
    controls d_controls{*this};
};

framestore::sptr framestore::make(int width, int height, double frame_rate, double aspect,
                                  bool live, bool smooth, bool hold)
{
    sptr block = gnuradio::make_block_sptr<framestore_impl>(
        sc_framestore_options{{width, height, aspect}, frame_rate, live});
    block->set_smooth(smooth);
    block->set_hold(hold);
    return block;
}

} // namespace gr::sstvconv
