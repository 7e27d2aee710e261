// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Decodes composite video of any standard into frames. With no signal it shows snow.
///
/// Input: composite. Output: picture. Message input `control`: agc, denoise, quality.
/// Message output `status`: a dictionary, whenever the signal comes, goes or changes standard.
class SSTVCONV_API composite_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<composite_decoder>;

    /// \param standard a standard's name, or "auto"
    /// \param agc      set the gain by the signal; otherwise take the input as volts
    /// \param denoise  average the still parts of a noisy picture over several frames
    /// \param quality  "fast", or "best" to part luma from chroma across fields and frames
    static sptr make(const std::string &standard = "auto", double sample_rate = 16e6,
                     bool agc = true, bool denoise = true, const std::string &quality = "fast");

    virtual void set_agc(bool agc) = 0;
    virtual void set_denoise(bool denoise) = 0;
    virtual void set_quality(const std::string &quality) = 0;
};

} // namespace gr::sstvconv
