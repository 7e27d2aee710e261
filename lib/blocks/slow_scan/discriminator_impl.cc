// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include <gr-sstvconv/discriminator.h>

extern "C" {
#include "sstv/receive/front_end.h"
}

namespace gr::sstvconv
{

class discriminator_impl : public discriminator, public stage
{
public:
    discriminator_impl(double sample_rate, bool plain)
        : gr::block("discriminator", float_ports(1, 1), float_ports(1, 2)),
          d_core(create(sc_front_end_create, sc_front_end_destroy, sample_rate, plain))
    {
        set_relative_rate(SC_BASEBAND_RATE_HZ / sample_rate);
    }

private:
    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const float *audio = static_cast<const float *>(inputs[0]) + first;
        return first + static_cast<int>(sc_front_end_write(d_core.get(), audio, end - first));
    }

    int send(const gr_vector_void_star &outputs, int produced, int room) override
    {
        while (produced < room) {
            if (d_output.count == SC_BLOCK) {
                const sc_baseband_block *block = sc_front_end_read(d_core.get());
                if (!block)
                    break;
                sc_polar_of(&d_to_polar, block, &d_output.block);
                d_output.count = 0;
            }
            produced = d_output.send(outputs, produced, room);
        }
        return produced;
    }

    void finish() override { sc_front_end_finish(d_core.get()); }

    owned<sc_front_end> d_core;
    sc_to_polar d_to_polar{};
    block_in_transit d_output{{}, SC_BLOCK};
};

discriminator::sptr discriminator::make(double sample_rate, bool plain)
{
    return gnuradio::make_block_sptr<discriminator_impl>(sample_rate, plain);
}

} // namespace gr::sstvconv
