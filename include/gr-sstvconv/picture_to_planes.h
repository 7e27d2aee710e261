// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Makes a frame for GNU Radio's SDL video sink from each finished picture.
///
/// Input: picture. Outputs: Y, and optionally both U and V: BT.601 bytes, one for each pixel.
class SSTVCONV_API picture_to_planes : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<picture_to_planes>;

    /// A picture of another size is fitted to this one, between black bars.
    static sptr make(int width = 720, int height = 576, double aspect = 4.0 / 3);
};

} // namespace gr::sstvconv
