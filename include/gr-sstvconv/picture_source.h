// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Plays a picture, a folder of pictures as a slide show, a video or a camera.
///
/// Output: picture. Message input `control`: path, dwell_s.
class SSTVCONV_API picture_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<picture_source>;

    /// \param path    may be empty if the source is live
    /// \param dwell_s how long each still picture lasts
    /// \param live    play in real time, and at the end wait for a new path; otherwise play as
    ///                fast as the pictures are taken, and end
    static sptr make(const std::string &path, double dwell_s = 5, bool repeat = false,
                     bool live = false);

    /// Plays this next. If it cannot be read, that is logged and what was playing goes on.
    virtual void set_path(const std::string &path) = 0;
    virtual void set_dwell_s(double dwell_s) = 0;
};

} // namespace gr::sstvconv
