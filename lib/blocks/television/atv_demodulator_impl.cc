// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/video_buffer.h"

#include <gnuradio/io_signature.h>
#include <gr-sstvconv/atv_demodulator.h>

#include <algorithm>
#include <array>

extern "C" {
#include "tv/receive/atv_demodulator.h"
}

namespace gr::sstvconv
{

namespace
{

/// An sc_atv_reception that owns its text.
struct reception {
    std::string standard, modulation, system, polarity;
    double sample_rate, deviation_hz, sound_hz, audio_rate;
    bool emphasis;
    int interpolation;

    owned<sc_atv_demodulator> build() const
    {
        if (interpolation != 1 && interpolation != 2)
            throw std::invalid_argument("an interpolation of " + std::to_string(interpolation) +
                                        " is not possible: choose 1 or 2");
        sc_atv_reception wanted{};
        wanted.doubled = interpolation == 2;
        sc_atv_config &config = wanted.given;
        config.standard = standard.c_str();
        config.modulation = modulation.c_str();
        config.system = system.c_str();
        config.polarity = polarity.c_str();
        config.rate_hz = sample_rate;
        config.deviation_hz = deviation_hz;
        config.sound_hz = sound_hz;
        config.audio_rate_hz = audio_rate;
        config.emphasis = emphasis;
        return create(sc_atv_demodulator_create, sc_atv_demodulator_destroy, &wanted);
    }
};

} // namespace

class atv_demodulator_impl : public atv_demodulator
{
public:
    explicit atv_demodulator_impl(const reception &settings)
        : gr::block("atv_demodulator", gr::io_signature::make(1, 1, sizeof(gr_complex)),
                    gr::io_signature::make(1, settings.audio_rate > 0 ? 2 : 1, sizeof(float))),
          d_settings(settings), d_demodulator(settings.build()),
          d_block(static_cast<int>(sc_atv_demodulator_block(d_demodulator.get())))
    {
        set_output_multiple(d_block * settings.interpolation);
        set_relative_rate(settings.interpolation, 1);
        message_port_register_out(d_status_port);
        ask_for_buffers();
        // A tag's place in the video would be far in the future of the audio.
        set_tag_propagation_policy(TPP_DONT);
        d_controls.number("deviation_hz", [this](double hz) { set_deviation_hz(hz); });
        d_controls.text("polarity", [this](const std::string &name) { set_polarity(name); });
        d_controls.flag("emphasis", [this](bool emphasis) { set_emphasis(emphasis); });
    }

    void set_deviation_hz(double deviation_hz) override
    {
        change(&reception::deviation_hz, deviation_hz);
    }

    void set_polarity(const std::string &polarity) override
    {
        change(&reception::polarity, polarity);
    }

    void set_emphasis(bool emphasis) override { change(&reception::emphasis, emphasis); }

    bool stop() override
    {
        ask_for_buffers();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[0] = d_block;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        const auto *radio = static_cast<const float *>(input_items[0]);
        auto *video = static_cast<float *>(output_items[0]);
        auto *audio = output_items.size() > 1 ? static_cast<float *>(output_items[1]) : nullptr;
        const int interpolation = d_settings.interpolation;
        const int count =
            std::min(noutput_items / interpolation, ninput_items[0]) / d_block * d_block;
        size_t audio_count = 0;
        for (int done = 0; done < count; done += d_block)
            audio_count += sc_atv_demodulator_run(d_demodulator.get(), radio + 2 * done,
                                                  video + interpolation * done,
                                                  audio ? audio + audio_count : nullptr);
        consume_each(count);
        announce();
        produce(0, interpolation * count);
        if (audio)
            produce(1, static_cast<int>(audio_count));
        return WORK_CALLED_PRODUCE;
    }

private:
    void announce()
    {
        const sc_atv_finding finding = sc_atv_demodulator_finding(d_demodulator.get());
        if (!sc_atv_finding_is_news(&d_announced, &finding))
            return;
        d_announced = finding;
        const sc_atv_tuning &signal = finding.signal;
        pmt::pmt_t status = pmt::make_dict();
        const auto add = [&status](const char *key, const pmt::pmt_t &value) {
            status = pmt::dict_add(status, pmt::mp(key), value);
        };
        add("modulation", pmt::mp(signal.system ? "am" : "fm"));
        add("carrier_hz", pmt::from_double(signal.carrier_hz));
        add("sound_hz", pmt::from_double(signal.sound.carrier_hz));
        if (signal.system) {
            add("system", pmt::mp(signal.system->name));
            add("mirrored", pmt::from_bool(signal.mirrored));
        } else {
            add("deviation_hz", pmt::from_double(signal.deviation_hz));
            add("polarity", pmt::mp(signal.negative ? "negative" : "positive"));
            add("emphasis", pmt::from_bool(signal.emphasis));
        }
        if (finding.conflict) {
            add("conflict", pmt::mp(finding.conflict));
            std::array<char, SC_ATV_DESCRIPTION_SIZE> text{};
            sc_atv_describe(&signal, text.data(), text.size());
            log_warning(*this, std::string("the signal disagrees with the ") + finding.conflict +
                                   " that was given: it is " + text.data());
        }
        message_port_pub(d_status_port, status);
    }

    /// On both ports, as a call is offered only the lesser of their free space.
    void ask_for_buffers()
    {
        for (int port = 0; port < output_signature()->max_streams(); port++)
            ask_for_video_buffer(*this, port);
    }

    /// A new demodulator is soon in lock, so none is altered in place.
    template <class Value>
    void change(Value reception::*setting, const Value &value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (d_settings.*setting == value)
            return;
        reception changed = d_settings;
        changed.*setting = value;
        try {
            d_demodulator = changed.build();
            d_settings = changed;
        } catch (const std::invalid_argument &error) {
            log_warning(*this, error.what());
        }
    }

    reception d_settings;
    owned<sc_atv_demodulator> d_demodulator;
    const int d_block;
    controls d_controls{*this};
    const pmt::pmt_t d_status_port = pmt::mp("status");
    sc_atv_finding d_announced{};
};

atv_demodulator::sptr atv_demodulator::make(const std::string &standard, double sample_rate,
                                            const std::string &modulation,
                                            const std::string &system, double deviation_hz,
                                            const std::string &polarity, bool emphasis,
                                            double sound_hz, double audio_rate, int interpolation)
{
    return gnuradio::make_block_sptr<atv_demodulator_impl>(
        reception{standard, modulation, system, polarity, sample_rate, deviation_hz, sound_hz,
                  audio_rate, emphasis, interpolation});
}

} // namespace gr::sstvconv
