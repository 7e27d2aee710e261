// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Plays any sound file that `sstvconv decode` reads, at the flowgraph's sample rate. Of several
/// channels it takes the one with SSTV in it.
///
/// Output: audio. Message input `control`: path.
class SSTVCONV_API recording_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<recording_source>;

    /// \param path        may be empty if the source is live
    /// \param sample_rate of the output, from 8 to 192 kHz, whatever the file's
    /// \param live        play in real time, and at the end give silence until there is a new path;
    ///                    otherwise play as fast as the sound is taken, and end
    static sptr make(const std::string &path, double sample_rate = 48000, bool repeat = false,
                     bool live = false);

    /// Plays this now. If it cannot be read, that is logged and what was playing goes on.
    virtual void set_path(const std::string &path) = 0;
};

} // namespace gr::sstvconv
