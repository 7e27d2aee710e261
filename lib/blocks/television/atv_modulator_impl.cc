// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/video_buffer.h"

#include <gnuradio/io_signature.h>
#include <gr-sstvconv/atv_modulator.h>

#include <algorithm>

extern "C" {
#include "tv/transmit/atv_modulator.h"
}

namespace gr::sstvconv
{

class atv_modulator_impl : public atv_modulator
{
public:
    atv_modulator_impl(const sc_atv_config &config, bool live)
        : gr::block("atv_modulator", gr::io_signature::make(1, 2, sizeof(float)),
                    gr::io_signature::make(1, 1, sizeof(gr_complex))),
          d_modulator(create(sc_atv_modulator_create, sc_atv_modulator_destroy, &config, live)),
          d_live(live)
    {
        ask_for_video_buffer(*this);
        set_tag_propagation_policy(TPP_DONT);
        d_controls.number("deviation_hz", [this](double hz) { set_deviation_hz(hz); });
        d_controls.text("polarity", [this](const std::string &name) { set_polarity(name); });
        d_controls.flag("emphasis", [this](bool emphasis) { set_emphasis(emphasis); });
    }

    void set_deviation_hz(double deviation_hz) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_atv_modulator_set_deviation, d_modulator.get(), deviation_hz);
    }

    void set_polarity(const std::string &polarity) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_atv_modulator_set_polarity, d_modulator.get(), polarity.c_str());
    }

    void set_emphasis(bool emphasis) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_atv_modulator_set_emphasis, d_modulator.get(), emphasis);
    }

    bool stop() override
    {
        ask_for_video_buffer(*this);
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[video] = 1;
        if (ninput_items_required.size() > audio)
            ninput_items_required[audio] =
                waits_for_sound() && sc_atv_modulator_sound_lasts(d_modulator.get()) == 0 ? 1 : 0;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        size_t count = std::min(noutput_items, ninput_items[video]);
        if (input_items.size() > audio) {
            const size_t taken = sc_atv_modulator_write_sound(
                d_modulator.get(), static_cast<const float *>(input_items[audio]),
                ninput_items[audio]);
            consume(audio, static_cast<int>(taken));
            if (waits_for_sound())
                count = std::min(count, sc_atv_modulator_sound_lasts(d_modulator.get()));
        }
        sc_atv_modulator_run(d_modulator.get(), static_cast<const float *>(input_items[video]),
                             static_cast<float *>(output_items[0]), count);
        consume(video, static_cast<int>(count));
        return static_cast<int>(count);
    }

private:
    enum port { video, audio };

    /// Once the audio has ended, the video goes on with a silent carrier.
    bool waits_for_sound() { return !d_live && !input_ended(*this, audio); }

    owned<sc_atv_modulator> d_modulator;
    const bool d_live;
    controls d_controls{*this};
};

atv_modulator::sptr atv_modulator::make(const std::string &standard, double sample_rate,
                                        const std::string &modulation, const std::string &system,
                                        double deviation_hz, const std::string &polarity,
                                        bool emphasis, double sound_hz, double audio_rate,
                                        bool live)
{
    return gnuradio::make_block_sptr<atv_modulator_impl>(
        sc_atv_config{standard.c_str(), modulation.c_str(), sample_rate, audio_rate, system.c_str(),
                      deviation_hz, polarity.c_str(), emphasis, sound_hz},
        live);
}

} // namespace gr::sstvconv
