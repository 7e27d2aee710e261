// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Puts text in any script on pictures of any size. After a change, a still or slow picture is
/// sent again with the new caption.
///
/// Input and output: picture. Message input `control`: text, position, style, size, colour, utc.
class SSTVCONV_API caption : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<caption>;

    /// \param text     UTF-8, up to 1000 characters; wrapped, and made smaller, to fit
    /// \param position top, middle, bottom or repeat
    /// \param style    box or outline
    /// \param size     of the type, as a part of the picture's height
    /// \param colour   a name such as yellow, or #rrggbb
    /// \param utc      a last line with the time: off, time or date
    /// \param font     a name such as "DejaVu Serif:bold"; "" is the system's bold sans-serif
    static sptr make(const std::string &text = "", const std::string &position = "bottom",
                     const std::string &style = "box", double size = 0.14,
                     const std::string &colour = "white", const std::string &utc = "off",
                     const std::string &font = "");

    virtual void set_text(const std::string &text) = 0;
    virtual void set_position(const std::string &position) = 0;
    virtual void set_style(const std::string &style) = 0;
    virtual void set_size(double size) = 0;
    virtual void set_colour(const std::string &colour) = 0;
    virtual void set_utc(const std::string &utc) = 0;
};

} // namespace gr::sstvconv
