// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

extern "C" {
#include "video/synchroniser.h"
}

namespace gr::sstvconv
{

/// The scheduling of a block that makes frames out of several picture inputs.
class switcher_block : virtual public gr::block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override;
    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override;

protected:
    explicit switcher_block(const sc_framestore_options &options);

    /// Fills in a frame for each output that the block can have. Called with d_setlock held.
    virtual void compose(const sc_frame_set &set, sc_run *frames) = 0;

private:
    void gather(int port);
    bool start_frames(size_t outputs);

    const bool d_live;
    owned<sc_synchroniser> d_synchroniser;
    std::vector<picture_input> d_inputs;
    std::vector<picture_output> d_outputs;
    pacer d_pacer;
    int d_awaited = -1;  ///< an input without which nothing can be sent
    bool d_idle = false; ///< live, with nothing due and nothing to take
};

} // namespace gr::sstvconv
