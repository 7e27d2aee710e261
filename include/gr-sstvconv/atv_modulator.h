// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Puts composite video and its sound on a carrier at 0 Hz, in vestigial-sideband AM or in FM.
///
/// Inputs: composite, and optionally audio. Output: complex baseband, of magnitude under 1.
/// Message input `control`: deviation_hz, polarity, emphasis.
class SSTVCONV_API atv_modulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<atv_modulator>;

    /// \param modulation   am or fm
    /// \param system       AM: b, g, i, d, k, m, n or l; or auto, the usual one for the standard
    /// \param deviation_hz FM: how far sync tip and white lie on either side of the carrier
    /// \param polarity     FM: positive if white is the higher frequency, or negative
    /// \param emphasis     FM: CCIR 405 pre-emphasis
    /// \param sound_hz     FM: the sound subcarrier
    /// \param audio_rate   of the audio input; 0 for no sound carrier
    /// \param live         the audio has a clock of its own, and the video never waits for it
    static sptr make(const std::string &standard = "pal", double sample_rate = 16e6,
                     const std::string &modulation = "am", const std::string &system = "auto",
                     double deviation_hz = 4e6, const std::string &polarity = "positive",
                     bool emphasis = true, double sound_hz = 6e6, double audio_rate = 48000,
                     bool live = false);

    virtual void set_deviation_hz(double deviation_hz) = 0;
    virtual void set_polarity(const std::string &polarity) = 0;
    virtual void set_emphasis(bool emphasis) = 0;
};

} // namespace gr::sstvconv
