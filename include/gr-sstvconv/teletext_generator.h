// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Shows teletext pages as the SAA5050 character generator does, at any raster.
///
/// Output: picture. Message input `control`: path, text, display, reveal.
class SSTVCONV_API teletext_generator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<teletext_generator>;

    /// \param path    plain text, .tti, or an EPROM image in binary or Intel HEX
    /// \param text    the page as plain text, if there is no file
    /// \param display page; mix, which is transparent behind the characters; or boxes, which is
    ///                transparent outside boxes
    /// \param reveal  show concealed characters
    ///
    /// The other parameters are as for pattern_generator.
    static sptr make(const std::string &path = "", int width = 720, int height = 576,
                     double frame_rate = 25, double aspect = 4.0 / 3, bool live = false,
                     int64_t frames = 0, const std::string &text = "",
                     const std::string &display = "page", bool reveal = false);

    /// Each replaces the page, whichever gave it.
    virtual void set_path(const std::string &path) = 0;
    virtual void set_text(const std::string &text) = 0;

    virtual void set_display(const std::string &display) = 0;
    virtual void set_reveal(bool reveal) = 0;
};

} // namespace gr::sstvconv
