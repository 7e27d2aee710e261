// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/picture_to_planes.h>

#include <algorithm>

extern "C" {
#include "picture/fitter.h"
#include "picture/ycbcr.h"
}

namespace gr::sstvconv
{

class picture_to_planes_impl : public picture_to_planes
{
public:
    explicit picture_to_planes_impl(sc_raster raster)
        : gr::block("picture_to_planes", picture_ports(1), gr::io_signature::make(1, 3, 1)),
          d_fitter(create(sc_fitter_create, sc_fitter_destroy, raster, SC_FIT_PAD)),
          d_frame_pixels(sc_raster_pixels(raster))
    {
    }

    bool check_topology(int /*ninputs*/, int noutputs) override { return noutputs != 2; }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[0] = d_unsent ? 0 : 1;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        d_input.begin(ninput_items, input_items);
        while (d_unsent == 0) {
            const sc_run *run = d_input.next();
            if (!run)
                return 0;
            if (attempt(*this, sc_fitter_write, d_fitter.get(), run) && run->finished)
                d_unsent = d_frame_pixels;
        }
        const size_t count = std::min<size_t>(d_unsent, noutput_items);
        const auto plane = [&](size_t port) {
            if (port < output_items.size())
                return static_cast<uint8_t *>(output_items[port]);
            d_unwanted.resize(2 * count);
            return d_unwanted.data() + (port - 1) * count;
        };
        sc_ycbcr_from_pixels(sc_fitter_picture(d_fitter.get())->pixels + d_frame_pixels - d_unsent,
                             count, plane(0), plane(1), plane(2));
        d_unsent -= count;
        return static_cast<int>(count);
    }

private:
    picture_input d_input{*this};
    owned<sc_fitter> d_fitter;
    const size_t d_frame_pixels;
    size_t d_unsent = 0;
    std::vector<uint8_t> d_unwanted; ///< colour, when only Y is connected
};

picture_to_planes::sptr picture_to_planes::make(int width, int height, double aspect)
{
    return gnuradio::make_block_sptr<picture_to_planes_impl>(sc_raster{width, height, aspect});
}

} // namespace gr::sstvconv
