// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include <gr-sstvconv/sstv_tuner.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>

extern "C" {
#include "sstv/tuner/tuner.h"
}

namespace gr::sstvconv
{

namespace
{

/// The core's options, with the strings that they point to.
struct tuner_settings {
    sc_tuner_options numbers;
    std::string signal, detector, emphasis;

    const sc_tuner_options *options()
    {
        numbers.signal = signal.c_str();
        numbers.detector = detector.c_str();
        numbers.emphasis = emphasis.c_str();
        return &numbers;
    }
};

pmt::pmt_t tuner_dictionary(const sc_tuner_status &status)
{
    pmt::pmt_t dictionary = pmt::make_dict();
    const auto add = [&](const char *key, const pmt::pmt_t &value) {
        dictionary = pmt::dict_add(dictionary, pmt::mp(key), value);
    };
    const auto add_measured = [&](const char *key, double value) {
        if (std::isfinite(value))
            add(key, pmt::from_double(value));
    };
    add("signal", pmt::mp(status.signal));
    add("locked", pmt::from_bool(status.locked));
    add("sstv", pmt::from_bool(status.sstv));
    add_measured("offset_hz", status.offset_hz);
    add_measured("cn0_db_hz", status.cn0_db_hz);
    add_measured("time_s", status.time_s);
    if (status.signal == std::string("fm")) {
        add("detector", pmt::mp(status.coherent ? "coherent" : "discriminator"));
        add("emphasis", pmt::from_bool(status.emphasis));
        add_measured("deviation_hz", status.deviation_hz);
        add_measured("access_tone_hz", status.access_tone_hz);
    }
    return dictionary;
}

} // namespace

class sstv_tuner_impl : public sstv_tuner, public stage
{
public:
    explicit sstv_tuner_impl(tuner_settings settings)
        : gr::block("sstv_tuner", gr::io_signature::make(1, 1, sizeof(gr_complex)),
                    float_ports(1, 1)),
          d_settings(std::move(settings)),
          d_core(create(sc_tuner_create, sc_tuner_destroy, d_settings.options()))
    {
        set_relative_rate(d_settings.numbers.audio_rate_hz / d_settings.numbers.rate_hz);
        message_port_register_out(d_status_port);
        d_controls.number("offset_hz", [this](double hz) { set_offset_hz(hz); });
        d_controls.number("span_hz", [this](double hz) { set_span_hz(hz); });
        d_controls.text("signal", [this](const std::string &name) { set_signal(name); });
        d_controls.flag("pinned", [this](bool on) { set_pinned(on); });
        d_controls.text("detector", [this](const std::string &name) { set_detector(name); });
        d_controls.text("emphasis", [this](const std::string &name) { set_emphasis(name); });
        d_controls.number("deviation_hz", [this](double hz) { set_deviation_hz(hz); });
        d_controls.number("access_tone_hz", [this](double hz) { set_access_tone_hz(hz); });
    }

    void set_offset_hz(double hz) override { move_search(&sc_tuner_options::offset_hz, hz); }
    void set_span_hz(double hz) override { move_search(&sc_tuner_options::span_hz, hz); }

    void set_signal(const std::string &name) override
    {
        change([&](tuner_settings &settings) { settings.signal = name; });
    }

    void set_pinned(bool pinned) override
    {
        change([&](tuner_settings &settings) { settings.numbers.pinned = pinned; });
    }

    void set_detector(const std::string &name) override
    {
        change([&](tuner_settings &settings) { settings.detector = name; });
    }

    void set_emphasis(const std::string &name) override
    {
        change([&](tuner_settings &settings) { settings.emphasis = name; });
    }

    void set_deviation_hz(double hz) override
    {
        change([&](tuner_settings &settings) { settings.numbers.deviation_hz = hz; });
    }

    void set_access_tone_hz(double hz) override
    {
        change([&](tuner_settings &settings) { settings.numbers.access_tone_hz = hz; });
    }

    std::string status_text() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        const sc_tuner_status status = sc_tuner_report(d_core.get());
        if (!status.locked)
            return "Searching";
        std::string signal = status.signal;
        std::transform(signal.begin(), signal.end(), signal.begin(),
                       [](unsigned char letter) { return std::toupper(letter); });
        char text[96];
        std::snprintf(text, sizeof text, "Locked: %s%s at %+ld Hz, %ld dB-Hz", signal.c_str(),
                      status.sstv ? " SSTV" : "",
                      std::lround(status.offset_hz - d_settings.numbers.offset_hz),
                      std::lround(status.cn0_db_hz));
        return text;
    }

private:
    void change(const std::function<void(tuner_settings &)> &edit)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        tuner_settings settings = d_settings;
        edit(settings);
        if (attempt(*this, sc_tuner_configure, d_core.get(), settings.options()))
            d_settings = settings;
    }

    /// The search sets the sizes of the core's filters. GRC repeats settings that have not changed.
    void move_search(double sc_tuner_options::*setting, double hz)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (hz == d_settings.numbers.*setting)
            return;
        tuner_settings settings = d_settings;
        settings.numbers.*setting = hz;
        if (sc_tuner *core = attempt(*this, sc_tuner_create, settings.options())) {
            d_core.reset(core);
            d_settings = settings;
            d_told_s = 0;
        }
    }

    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const float *samples = static_cast<const float *>(inputs[0]) + 2 * first;
        return first + static_cast<int>(sc_tuner_write(d_core.get(), samples, end - first));
    }

    int send(const gr_vector_void_star &outputs, int produced, int room) override
    {
        while (produced < room) {
            float *audio = static_cast<float *>(outputs[0]) + produced;
            const size_t count = sc_tuner_read(d_core.get(), audio, room - produced);
            if (count == 0)
                break;
            produced += static_cast<int>(count);
            if (const sc_tuner_status status = sc_tuner_report(d_core.get());
                status.time_s != d_told_s) {
                d_told_s = status.time_s;
                message_port_pub(d_status_port, tuner_dictionary(status));
            }
        }
        return produced;
    }

    void finish() override { sc_tuner_finish(d_core.get()); }

    tuner_settings d_settings;
    owned<sc_tuner> d_core;
    double d_told_s = 0;
    const pmt::pmt_t d_status_port = pmt::mp("status");
    controls d_controls{*this};
};

sstv_tuner::sptr sstv_tuner::make(double sample_rate, double audio_rate, double offset_hz,
                                  double span_hz, const std::string &signal, bool pinned,
                                  const std::string &detector, const std::string &emphasis,
                                  double deviation_hz, double access_tone_hz)
{
    const sc_tuner_options numbers{sample_rate,  audio_rate,    offset_hz, span_hz,
                                   pinned,       nullptr,       nullptr,   nullptr,
                                   deviation_hz, access_tone_hz};
    return gnuradio::make_block_sptr<sstv_tuner_impl>(
        tuner_settings{numbers, signal, detector, emphasis});
}

} // namespace gr::sstvconv
