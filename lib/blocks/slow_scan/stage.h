// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

extern "C" {
#include "sstv/receive/polar.h"
}

namespace gr::sstvconv
{

inline gr::io_signature::sptr float_ports(int least, int most)
{
    return gr::io_signature::make(least, most, sizeof(float));
}

bool any_input_ended(gr::block &block);

/// The scheduling of a stage of the SSTV receiver, which takes input only when it has nothing to
/// send, and has more to send when its input ends. The hooks are called with d_setlock held.
class stage : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    stage() { set_tag_propagation_policy(TPP_DONT); }

    /// Takes items from `first` on, and no more than it has room for. Returns the next one.
    virtual int take(const gr_vector_const_void_star &inputs, int first, int end) = 0;
    /// Sends what it has, from item `produced` up to `room`. Returns the new count of items.
    virtual int send(const gr_vector_void_star &outputs, int produced, int room) = 0;
    virtual void finish() = 0;

private:
    bool d_starved = false;
    bool d_finished = false;
};

/// Gathers a block from the frequency and envelope ports, or sends one to them.
struct block_in_transit {
    sc_polar_block block{};
    int count = 0; ///< items gathered, or sent

    /// Both return the next item of the ports.
    int gather(const gr_vector_const_void_star &inputs, int first, int end);
    int send(const gr_vector_void_star &outputs, int first, int end);
};

} // namespace gr::sstvconv
