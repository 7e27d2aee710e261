// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

namespace gr::sstvconv
{

/// The scheduling of a block with one picture input and no stream output.
class picture_consumer : virtual public gr::block
{
public:
    int general_work(int /*noutput_items*/, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star & /*output_items*/) override
    {
        d_input.begin(ninput_items, input_items);
        while (const sc_run *run = d_input.next()) {
            const gr::thread::scoped_lock lock(d_setlock);
            take(*run);
        }
        return 0;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        ninput_items_required[0] = 1;
    }

protected:
    /// Called with d_setlock held.
    virtual void take(const sc_run &run) = 0;

    /// Those of the run being taken.
    stream_traits traits() const { return d_input.traits(); }

private:
    picture_input d_input{*this};
};

} // namespace gr::sstvconv
