// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/slow_scan/stage.h"

#include <gr-sstvconv/discriminator.h>

extern "C" {
#include "sstv/receive/discriminator.h"
}

namespace gr::sstvconv
{

class discriminator_impl : public discriminator, public stage
{
public:
    discriminator_impl(double sample_rate, bool plain)
        : gr::block("discriminator", float_ports(1, 1), float_ports(1, 2)),
          d_core(create(sc_discriminator_create, sc_discriminator_destroy, sample_rate, plain))
    {
        set_relative_rate(SC_DISCRIMINATED_RATE_HZ / sample_rate);
    }

private:
    int take(const gr_vector_const_void_star &inputs, int first, int end) override
    {
        const float *audio = static_cast<const float *>(inputs[0]) + first;
        return first + static_cast<int>(sc_discriminator_write(d_core.get(), audio, end - first));
    }

    int send(const gr_vector_void_star &outputs, int produced, int room) override
    {
        while (produced < room) {
            if (d_output.count == SC_BLOCK) {
                const sc_discriminated *block = sc_discriminator_read(d_core.get());
                if (!block)
                    break;
                d_output = {*block, 0};
            }
            produced = d_output.send(outputs, produced, room);
        }
        return produced;
    }

    void finish() override { sc_discriminator_finish(d_core.get()); }

    owned<sc_discriminator> d_core;
    block_in_transit d_output{{}, SC_BLOCK};
};

discriminator::sptr discriminator::make(double sample_rate, bool plain)
{
    return gnuradio::make_block_sptr<discriminator_impl>(sample_rate, plain);
}

} // namespace gr::sstvconv
