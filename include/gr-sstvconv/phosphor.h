// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// The P7 radar tube. Each row flashes blue-white as it arrives, and leaves a fading yellow glow.
///
/// Input: slow-scan picture. Output: video of that size. Message input `control`: persistence_s.
class SSTVCONV_API phosphor : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<phosphor>;

    /// \param persistence_s the time in which the glow falls to a tenth, from 0.1 to 1000
    /// \param live          never wait for the input, and never end; otherwise follow its time
    static sptr make(double persistence_s = 10, double frame_rate = 25, bool live = false);

    virtual void set_persistence_s(double persistence_s) = 0;
};

} // namespace gr::sstvconv
