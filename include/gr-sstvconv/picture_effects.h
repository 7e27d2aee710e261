// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// A framestore's tricks, on pictures of any size. They act in the order of the parameters.
/// After a change, a still or slow picture is sent again.
///
/// Input and output: picture. Message input `control`: each of the parameters.
class SSTVCONV_API picture_effects : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<picture_effects>;

    /// \param mirror none, horizontal, vertical or both
    /// \param zoom   0.25 to 16, about the middle
    /// \param warp   from -1, which pinches the middle, to 1, which swells it
    /// \param mosaic the side of a tile, 1 to 256 pixels
    /// \param levels of each of red, green and blue, 2 to 256
    static sptr make(bool freeze = false, const std::string &mirror = "none", double zoom = 1,
                     double warp = 0, int mosaic = 1, int levels = 256, bool negative = false);

    /// Keeps the present picture, and sends it in place of each that comes.
    virtual void set_freeze(bool freeze) = 0;
    virtual void set_mirror(const std::string &mirror) = 0;
    virtual void set_zoom(double zoom) = 0;
    virtual void set_warp(double warp) = 0;
    virtual void set_mosaic(int mosaic) = 0;
    virtual void set_levels(int levels) = 0;
    virtual void set_negative(bool negative) = 0;
};

} // namespace gr::sstvconv
