// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/picture_stage.h"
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
        d_controls.flag("studio_range", [this](bool on) { set_studio_range(on); });
    }

    ~sstv_receiver_impl() override { await_final_pass(); }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (attempt(*this, sc_receiver_check_mode, mode.c_str()))
            d_mode = mode;
        reconfigure();
    }

    void set_restore(bool restore) override { set(d_options.restore, restore); }
    void set_combine(bool combine) override { set(d_options.combine, combine); }
    void set_full_range(bool full_range) override { set(d_options.full_range, full_range); }
    void set_studio_range(bool studio_range) override { set(d_options.studio_range, studio_range); }

private:
    void set(bool &setting, bool value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        setting = value;
        reconfigure();
    }

    void configure() override
    {
        d_options.mode = d_mode.c_str();
        attempt(*this, sc_receiver_configure, d_core.get(), &d_options);
    }

    void add_to_backlog(const gr_vector_const_void_star &inputs, int count) override
    {
        const auto *audio = static_cast<const float *>(inputs[0]);
        d_backlog.insert(d_backlog.end(), audio, audio + count);
    }

    double backlog_s() const override
    {
        return static_cast<double>(d_backlog.size() - d_fed) / d_options.rate_hz;
    }

    bool feed() override
    {
        if (d_backlog.empty())
            return false;
        const auto block = static_cast<size_t>(d_options.rate_hz * SC_BLOCK / SC_BASEBAND_RATE_HZ);
        d_fed += sc_receiver_write(d_core.get(), &d_backlog[d_fed],
                                   std::min(block, d_backlog.size() - d_fed));
        if (2 * d_fed >= d_backlog.size()) {
            d_backlog.erase(d_backlog.begin(), d_backlog.begin() + static_cast<ptrdiff_t>(d_fed));
            d_fed = 0;
        }
        return true;
    }

    bool give(sc_run &run) override { return sc_receiver_read(d_core.get(), &run); }
    bool is_waiting() const override { return sc_receiver_is_waiting(d_core.get()); }
    void run_final_pass() override { sc_receiver_run_final_pass(d_core.get()); }
    void finish() override { sc_receiver_finish(d_core.get()); }

    sc_receiver_options d_options; ///< its mode is good only within configure()
    std::string d_mode;
    owned<sc_receiver> d_core;
    std::vector<float> d_backlog;
    size_t d_fed = 0; ///< the part of the backlog that the core has had
    controls d_controls{*this};
};

sstv_receiver::sptr sstv_receiver::make(double sample_rate, const std::string &mode, bool restore,
                                        bool combine, bool full_range, bool plain,
                                        bool studio_range)
{
    sc_receiver_options options{};
    options.rate_hz = sample_rate;
    options.mode = mode.c_str();
    options.restore = restore;
    options.combine = combine;
    options.full_range = full_range;
    options.studio_range = studio_range;
    options.plain = plain;
    options.waits = true;
    return gnuradio::make_block_sptr<sstv_receiver_impl>(options);
}

} // namespace gr::sstvconv
