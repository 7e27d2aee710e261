// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Clamps and amplifies composite video, and fades its picture to black.
///
/// Input and output: composite. Message input `control`: gain, fade, clamp.
class SSTVCONV_API video_amplifier : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<video_amplifier>;

    /// \param gain  of the whole signal, from 0 to 100
    /// \param fade  from 0 to 1, which is black; sync and burst stay as they are
    /// \param clamp hold the back porch at 0 V
    static sptr make(double sample_rate = 16e6, double gain = 1, double fade = 0,
                     bool clamp = true);

    virtual void set_gain(double gain) = 0;
    virtual void set_fade(double fade) = 0;
    virtual void set_clamp(bool clamp) = 0;
};

} // namespace gr::sstvconv
