// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/video_buffer.h"

#include <gnuradio/io_signature.h>
#include <gr-sstvconv/video_amplifier.h>

extern "C" {
#include "tv/amplifier.h"
}

namespace gr::sstvconv
{

class video_amplifier_impl : public video_amplifier
{
public:
    video_amplifier_impl(double sample_rate, double gain, double fade, bool clamp)
        : gr::sync_block("video_amplifier", gr::io_signature::make(1, 1, sizeof(float)),
                         gr::io_signature::make(1, 1, sizeof(float))),
          d_amplifier(create(sc_video_amplifier_create, sc_video_amplifier_destroy, sample_rate))
    {
        require(sc_video_amplifier_set_gain, d_amplifier.get(), gain);
        require(sc_video_amplifier_set_fade, d_amplifier.get(), fade);
        sc_video_amplifier_set_clamp(d_amplifier.get(), clamp);
        ask_for_video_buffer(*this);
        d_controls.number("gain", [this](double value) { set_gain(value); });
        d_controls.number("fade", [this](double value) { set_fade(value); });
        d_controls.flag("clamp", [this](bool value) { set_clamp(value); });
    }

    void set_gain(double gain) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_video_amplifier_set_gain, d_amplifier.get(), gain);
    }

    void set_fade(double fade) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_video_amplifier_set_fade, d_amplifier.get(), fade);
    }

    void set_clamp(bool clamp) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_video_amplifier_set_clamp(d_amplifier.get(), clamp);
    }

    bool stop() override
    {
        ask_for_video_buffer(*this);
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star &input_items,
             gr_vector_void_star &output_items) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_video_amplifier_run(d_amplifier.get(), static_cast<const float *>(input_items[0]),
                               static_cast<float *>(output_items[0]), noutput_items);
        return noutput_items;
    }

private:
    owned<sc_video_amplifier> d_amplifier;
    controls d_controls{*this};
};

video_amplifier::sptr video_amplifier::make(double sample_rate, double gain, double fade,
                                            bool clamp)
{
    return gnuradio::make_block_sptr<video_amplifier_impl>(sample_rate, gain, fade, clamp);
}

} // namespace gr::sstvconv
