// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Turns any picture stream into frames of one raster and rate. A slow picture wipes down over
/// the one before, and a picture of another shape gets black bars.
///
/// Input and output: picture. Message input `control`: hold, smooth, snatch, clear.
class SSTVCONV_API framestore : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<framestore>;

    /// \param aspect the frame's displayed width over its height
    /// \param live   never wait for the input, and never end; otherwise follow the signal's time
    /// \param smooth enlarge by interpolation, not by repeating pixels
    static sptr make(int width = 720, int height = 576, double frame_rate = 25,
                     double aspect = 4.0 / 3, bool live = false, bool smooth = true,
                     bool hold = false);

    /// Freezes the output. What arrives meanwhile is shown on release.
    virtual void set_hold(bool hold) = 0;
    virtual void set_smooth(bool smooth) = 0;
    /// Takes the input's present picture and holds it.
    virtual void snatch() = 0;
    /// Makes the memory black.
    virtual void clear() = 0;
};

} // namespace gr::sstvconv
