// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

namespace gr::sstvconv
{

/// Slow-scan audio to pictures: a discriminator, a sync_separator and a line_sampler in one.
///
/// Input: audio. Output: picture. Message input `control`: mode, restore, combine, full_range,
/// studio_range.
/// Message output `report`: a dictionary for each finished picture.
class SSTVCONV_API sstv_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sstv_receiver>;

    /// \param sample_rate of the audio, from 8 to 192 kHz
    /// \param mode        a mode's name, or "auto" to find it from the signal
    /// \param restore     clean the finished picture of noise and interference
    /// \param combine     add each repeat of a picture to the receptions before it
    /// \param full_range  take YUV levels to span 0 to 255
    /// \param plain       do only what the old circuits did, with no restoring or combining
    /// \param studio_range take them to span 16 to 235; with neither, the picture decides
    static sptr make(double sample_rate = 48000, const std::string &mode = "auto",
                     bool restore = true, bool combine = false, bool full_range = false,
                     bool plain = false, bool studio_range = false);

    /// Another mode ends the picture in progress.
    virtual void set_mode(const std::string &mode) = 0;
    virtual void set_restore(bool restore) = 0;
    virtual void set_combine(bool combine) = 0;
    virtual void set_full_range(bool full_range) = 0;
    virtual void set_studio_range(bool studio_range) = 0;
};

} // namespace gr::sstvconv
