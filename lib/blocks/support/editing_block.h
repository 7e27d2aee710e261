// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/picture_block.h"

namespace gr::sstvconv
{

/// A block that alters pictures, and that can have one to send again when no input has come.
class editing_block : public picture_block
{
public:
    void forecast(int noutput_items, gr_vector_int &ninput_items_required) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        picture_block::forecast(noutput_items, ninput_items_required);
        if (pending())
            ninput_items_required[0] = 0;
    }

protected:
    /// Whether give() has a run. Called with d_setlock held.
    virtual bool pending() const = 0;
};

} // namespace gr::sstvconv
