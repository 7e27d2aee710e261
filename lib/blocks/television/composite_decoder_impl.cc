// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/composite_decoder.h>

#include <optional>

extern "C" {
#include "tv/receive/composite_decoder.h"
}

namespace gr::sstvconv
{

class composite_decoder_impl : public composite_decoder
{
public:
    composite_decoder_impl(const std::string &standard, double sample_rate,
                           const std::string &quality)
        : gr::block("composite_decoder", gr::io_signature::make(1, 1, sizeof(float)),
                    picture_ports(1)),
          d_decoder(create(sc_composite_decoder_create, sc_composite_decoder_destroy,
                           standard.c_str(), sample_rate))
    {
        require(sc_composite_decoder_set_quality, d_decoder.get(), quality.c_str());
        message_port_register_out(d_status_port);
        d_controls.flag("agc", [this](bool agc) { set_agc(agc); });
        d_controls.flag("denoise", [this](bool denoise) { set_denoise(denoise); });
        d_controls.text("quality", [this](const std::string &name) { set_quality(name); });
    }

    void set_agc(bool agc) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_composite_decoder_set_agc(d_decoder.get(), agc);
    }

    void set_denoise(bool denoise) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_composite_decoder_set_denoise(d_decoder.get(), denoise);
    }

    void set_quality(const std::string &quality) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_composite_decoder_set_quality, d_decoder.get(), quality.c_str());
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[0] = d_output.busy() ? 0 : 1;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (!d_output.busy()) {
            const auto *video = static_cast<const float *>(input_items[0]);
            consume_each(static_cast<int>(
                sc_composite_decoder_write(d_decoder.get(), video, ninput_items[0])));
            sc_run run{};
            if (sc_composite_decoder_read(d_decoder.get(), &run)) {
                announce(run);
                d_output.start(run);
            }
        }
        return d_output.send(output_items[0], 0, noutput_items);
    }

private:
    void announce(const sc_run &run)
    {
        const sc_report &report = run.report;
        const sc_composite_signal signal = sc_composite_decoder_signal(d_decoder.get());
        if (signal.disagrees && signal.standard != d_warned_of)
            log_warning(*this, std::string("the signal is ") + signal.standard->name +
                                   ", and disagrees with the standard that was given");
        d_warned_of = signal.disagrees ? signal.standard : nullptr;
        if (d_announced == report.mode)
            return;
        d_announced = report.mode;
        pmt::pmt_t status = pmt::make_dict();
        const auto add = [&status](const char *key, const pmt::pmt_t &value) {
            status = pmt::dict_add(status, pmt::mp(key), value);
        };
        add("locked", pmt::from_bool(report.measured));
        add("time", pmt::from_double(run.time_s));
        if (report.measured) {
            add("standard", pmt::mp(report.mode));
            add("snr_db", pmt::from_double(report.snr_db));
            add("clock_ppm", pmt::from_double(report.clock_ppm));
            add("line_hz", pmt::from_double(signal.line_hz));
            add("field_lines", pmt::from_double(signal.field_lines));
            add("inverted", pmt::from_bool(signal.inverted));
        }
        message_port_pub(d_status_port, status);
    }

    owned<sc_composite_decoder> d_decoder;
    picture_output d_output{*this};
    controls d_controls{*this};
    const pmt::pmt_t d_status_port = pmt::mp("status");
    const sc_tv_standard *d_warned_of = nullptr;
    std::optional<std::string> d_announced; ///< the standard; empty for no signal
};

composite_decoder::sptr composite_decoder::make(const std::string &standard, double sample_rate,
                                                bool agc, bool denoise, const std::string &quality)
{
    sptr block = gnuradio::make_block_sptr<composite_decoder_impl>(standard, sample_rate, quality);
    block->set_agc(agc);
    block->set_denoise(denoise);
    return block;
}

} // namespace gr::sstvconv
