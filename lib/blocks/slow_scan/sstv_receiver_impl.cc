// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include <gr-sstvconv/sstv_receiver.h>

extern "C" {
#include "sstv/receive/receiver.h"
}

namespace gr::sstvconv
{

class sstv_receiver_impl : public sstv_receiver, public picture_stage
{
public:
    explicit sstv_receiver_impl(const sc_receiver_options &options)
        : gr::block("sstv_receiver", float_ports(1, 1), picture_ports(1)), d_options(options),
          d_mode(options.mode), d_core(create(sc_receiver_create, sc_receiver_destroy, &options))
    {
        d_controls.text("mode", [this](const std::string &name) { set_mode(name); });
        d_controls.flag("restore", [this](bool on) { set_restore(on); });
        d_controls.flag("combine", [this](bool on) { set_combine(on); });
        d_controls.flag("full_range", [this](bool on) { set_full_range(on); });
    }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (configure(mode))
            d_mode = mode;
    }

    void set_restore(bool restore) override { set(d_options.restore, restore); }
    void set_combine(bool combine) override { set(d_options.combine, combine); }
    void set_full_range(bool full_range) override { set(d_options.full_range, full_range); }

private:
    bool configure(const std::string &mode)
    {
        d_options.mode = mode.c_str();
        return attempt(*this, sc_receiver_configure, d_core.get(), &d_options);
    }

    void set(bool &setting, bool value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        setting = value;
        configure(d_mode);
    }

    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const float *audio = static_cast<const float *>(inputs[0]) + first;
        return first + static_cast<int>(sc_receiver_write(d_core.get(), audio, end - first));
    }

    bool give(sc_run &run) override { return sc_receiver_read(d_core.get(), &run); }
    void finish() override { sc_receiver_finish(d_core.get()); }

    sc_receiver_options d_options; ///< its mode is good only within configure()
    std::string d_mode;
    owned<sc_receiver> d_core;
    controls d_controls{*this};
};

sstv_receiver::sptr sstv_receiver::make(double sample_rate, const std::string &mode, bool restore,
                                        bool combine, bool full_range, bool plain)
{
    return gnuradio::make_block_sptr<sstv_receiver_impl>(
        sc_receiver_options{sample_rate, mode.c_str(), full_range, restore, combine, plain, false});
}

} // namespace gr::sstvconv
