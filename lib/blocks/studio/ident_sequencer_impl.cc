// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pmt_values.h"
#include "blocks/support/switcher_block.h"

#include <gr-sstvconv/ident_sequencer.h>

extern "C" {
#include "studio/sequencer.h"
}

namespace gr::sstvconv
{

class ident_sequencer_impl : public ident_sequencer, public switcher_block
{
public:
    ident_sequencer_impl(owned<sc_sequencer> core, int cards, const sc_framestore_options &options)
        : gr::block("ident_sequencer", picture_ports(1 + cards), picture_ports(1)),
          switcher_block(options), d_sequencer(std::move(core))
    {
        d_controls.text("mode", [this](const std::string &value) { set_mode(value); });
        d_controls.number("dwell_s", [this](double value) { set_dwell_s(value); });
        d_controls.number("interval_s", [this](double value) { set_interval_s(value); });
        d_controls.action("identify", [this] { identify(); });
        const pmt::pmt_t port = pmt::mp("status");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t &status) { note_status(status); });
    }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sequencer_set_mode, d_sequencer.get(), mode.c_str());
    }

    void set_dwell_s(double dwell_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sequencer_set_dwell_s, d_sequencer.get(), dwell_s);
    }

    void set_interval_s(double interval_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sequencer_set_interval_s, d_sequencer.get(), interval_s);
    }

    void identify() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sequencer_identify(d_sequencer.get());
    }

private:
    static std::optional<bool> locked_in(const pmt::pmt_t &status)
    {
        if (const auto entries = as_entries(status))
            for (const auto &[name, value] : *entries)
                if (pmt::symbol_to_string(name) == "locked")
                    return as_flag(value);
        return std::nullopt;
    }

    void note_status(const pmt::pmt_t &status)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (const std::optional<bool> locked = locked_in(status))
            sc_sequencer_set_signal(d_sequencer.get(), *locked);
        else
            log_warning(*this, "ignored a status that is not a dictionary with 'locked' in it");
    }

    void compose(const sc_frame_set &set, sc_run *frames) override
    {
        frames[0] = sc_sequencer_choose(d_sequencer.get(), &set);
    }

    owned<sc_sequencer> d_sequencer;
    controls d_controls{*this};
};

ident_sequencer::sptr ident_sequencer::make(int cards, int width, int height, double frame_rate,
                                            double aspect, bool live, const std::string &mode,
                                            double dwell_s, double interval_s)
{
    const sc_framestore_options options{{width, height, aspect}, frame_rate, live};
    auto core = create(sc_sequencer_create, sc_sequencer_destroy, cards, options.raster);
    require(sc_sequencer_set_mode, core.get(), mode.c_str());
    require(sc_sequencer_set_dwell_s, core.get(), dwell_s);
    require(sc_sequencer_set_interval_s, core.get(), interval_s);
    return gnuradio::make_block_sptr<ident_sequencer_impl>(std::move(core), cards, options);
}

} // namespace gr::sstvconv
