// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/pacer.h"
#include "blocks/support/picture_block.h"
#include "blocks/support/transmitter_block.h"

#include <gr-sstvconv/sstv_modulator.h>

namespace gr::sstvconv
{

class sstv_modulator_impl : public sstv_modulator, public transmitter_block
{
public:
    sstv_modulator_impl(const sc_sstv_transmitter_options &options, double level,
                        const std::string &station_id, const std::string &morse_id, bool resend)
        : gr::block(
              "sstv_modulator", picture_ports(1),
              io_signature::make(1, 1, options.analytic ? sizeof(gr_complex) : sizeof(float))),
          transmitter_block(options, level), d_resend(resend)
    {
        require(sc_sstv_transmitter_set_station_id, transmitter(), station_id.c_str());
        require(sc_sstv_transmitter_set_morse_id, transmitter(), morse_id.c_str());
        d_controls.text("mode", [this](const std::string &mode) { set_mode(mode); });
        d_controls.number("level", [this](double value) { set_level(value); });
        d_controls.text("station_id", [this](const std::string &id) { set_station_id(id); });
        d_controls.flag("transmit", [this](bool transmit) { set_transmit(transmit); });
        d_controls.text("morse_id", [this](const std::string &id) { set_morse_id(id); });
        d_controls.action("send_again", [this] { send_again(); });
    }

    void set_mode(const std::string &mode) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_mode, transmitter(), mode.c_str());
    }

    void set_level(double level) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_level, transmitter(), level);
    }

    void set_station_id(const std::string &station_id) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_station_id, transmitter(), station_id.c_str());
    }

    void set_transmit(bool transmit) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (d_resend && transmit && !d_transmit)
            sc_sstv_transmitter_send_again(transmitter());
        d_transmit = transmit;
        set_on(transmit);
    }

    void set_morse_id(const std::string &morse_id) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sstv_transmitter_set_morse_id, transmitter(), morse_id.c_str());
    }

    void send_again() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sstv_transmitter_send_again(transmitter());
        set_on(d_transmit); // it no longer waits for input
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        const int produced =
            transmitter_block::general_work(noutput_items, ninput_items, input_items, output_items);
        if (produced != WORK_DONE || !d_resend)
            return produced;
        pacer::pause();
        return 0;
    }

private:
    const bool d_resend;
    bool d_transmit = true;
    controls d_controls{*this};
};

sstv_modulator::sptr sstv_modulator::make(double sample_rate, const std::string &mode, double level,
                                          const std::string &station_id, bool keying_tones,
                                          int repeats, const std::string &fit, bool full_range,
                                          bool analytic, bool transmit, const std::string &morse_id,
                                          bool resend)
{
    const sc_sstv_transmitter_options options = {
        sample_rate, analytic, mode.c_str(), fit.c_str(), full_range, keying_tones, repeats};
    sptr block = gnuradio::make_block_sptr<sstv_modulator_impl>(options, level, station_id,
                                                                morse_id, resend);
    block->set_transmit(transmit);
    return block;
}

} // namespace gr::sstvconv
