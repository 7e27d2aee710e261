// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Saves each finished picture, and the one in progress when the flowgraph stops. A picture that
/// cannot be saved is logged, and the block goes on.
///
/// Input: picture. Message input `control`: path. Message output `saved`: for each picture, a
/// dictionary of `file` and the receiver's report.
class SSTVCONV_API picture_sink : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<picture_sink>;

    /// \param path `a.png` or `a.jpg` (then a-2, a-3), `folder/` (by UTC time and mode), or `a.y4m`
    static sptr make(const std::string &path);

    /// The picture in progress is saved where it was going.
    virtual void set_path(const std::string &path) = 0;
};

} // namespace gr::sstvconv
