// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Makes one frame of composite video from each finished picture. A framestore before it sets the
/// rate of the pictures; a picture of another size is fitted to the standard's raster.
///
/// Input: picture. Output: composite, in volts with blanking at 0.
class SSTVCONV_API composite_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<composite_encoder>;

    /// \param standard pal, ntsc, secam, pal-m, pal-n, mono-625 or mono-525; or the progressive
    ///                 pal-624, ntsc-524, mono-624, mono-524, pal-60, ntsc-4.43 or ntsc-j
    static sptr make(const std::string &standard = "pal", double sample_rate = 16e6);
};

} // namespace gr::sstvconv
