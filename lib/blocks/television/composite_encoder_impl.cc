// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"
#include "blocks/support/video_buffer.h"

#include <gr-sstvconv/composite_encoder.h>

extern "C" {
#include "tv/transmit/composite_encoder.h"
}

namespace gr::sstvconv
{

class composite_encoder_impl : public composite_encoder
{
public:
    composite_encoder_impl(const std::string &standard, double sample_rate)
        : gr::block("composite_encoder", picture_ports(1),
                    gr::io_signature::make(1, 1, sizeof(float))),
          d_encoder(create(sc_composite_encoder_create, sc_composite_encoder_destroy,
                           standard.c_str(), sample_rate))
    {
        ask_for_video_buffer(*this);
    }

    bool stop() override
    {
        ask_for_video_buffer(*this);
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[0] = d_starved ? 1 : 0;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        auto *out = static_cast<float *>(output_items[0]);
        const size_t room = noutput_items;
        d_input.begin(ninput_items, input_items);
        size_t produced = sc_composite_encoder_read(d_encoder.get(), out, room);
        for (const sc_run *run = nullptr; produced < room && (run = d_input.next());) {
            attempt(*this, sc_composite_encoder_write, d_encoder.get(), run);
            produced += sc_composite_encoder_read(d_encoder.get(), out + produced, room - produced);
        }
        d_starved = produced < room;
        return static_cast<int>(produced);
    }

private:
    owned<sc_composite_encoder> d_encoder;
    picture_input d_input{*this};
    bool d_starved = true; ///< the frame has ended, and nothing can be sent until more input comes
};

composite_encoder::sptr composite_encoder::make(const std::string &standard, double sample_rate)
{
    return gnuradio::make_block_sptr<composite_encoder_impl>(standard, sample_rate);
}

} // namespace gr::sstvconv
