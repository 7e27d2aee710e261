// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Fast scan to slow scan with no memory. Each slow line is taken from the live picture, so that
/// whatever moves is bent.
///
/// Input: picture. Output: float audio. Message input `control`: mode, level, shutter, flying_spot.
class SSTVCONV_API sampling_camera : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sampling_camera>;

    /// \param shutter     expose once, at the start of each frame
    /// \param flying_spot take the picture for a photographic negative, and send the positive
    static sptr make(double sample_rate = 48000, const std::string &mode = "classic-60",
                     double level = 0.7, bool shutter = false, bool flying_spot = false);

    /// Applies from the next frame.
    virtual void set_mode(const std::string &mode) = 0;
    virtual void set_level(double level) = 0;
    virtual void set_shutter(bool shutter) = 0;
    virtual void set_flying_spot(bool flying_spot) = 0;
};

} // namespace gr::sstvconv
