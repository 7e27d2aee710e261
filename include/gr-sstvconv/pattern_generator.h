// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Draws a test pattern or the test card, at any raster.
///
/// Output: picture. Message input `control`: pattern, callsign, line1, line2, logo, photograph.
class SSTVCONV_API pattern_generator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pattern_generator>;

    /// \param pattern    test-card, bars, bars-100, grey-scale, horizontal-lines, vertical-lines,
    ///                   grille, dots, chequerboard, moving or ball-and-fan
    /// \param frame_rate 0 sends one still picture
    /// \param live       keep to real time, and send a still again whenever it changes
    /// \param frames     end a video after this many frames; 0 for never
    /// \param logo       a picture file for the test card, or ""
    /// \param photograph a picture file to show in place of all that stands still in the pattern,
    ///                   or "". set_pattern() removes it
    static sptr make(const std::string &pattern = "test-card", int width = 720, int height = 576,
                     double frame_rate = 25, double aspect = 4.0 / 3, bool live = false,
                     int64_t frames = 0, const std::string &callsign = "",
                     const std::string &line1 = "", const std::string &line2 = "",
                     const std::string &logo = "", const std::string &photograph = "");

    virtual void set_pattern(const std::string &pattern) = 0;
    virtual void set_callsign(const std::string &callsign) = 0;
    virtual void set_line1(const std::string &line1) = 0;
    virtual void set_line2(const std::string &line2) = 0;
    virtual void set_logo(const std::string &logo) = 0;
    virtual void set_photograph(const std::string &photograph) = 0;
};

} // namespace gr::sstvconv
