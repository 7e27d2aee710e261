// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Demodulates vestigial-sideband AM or FM television, whose carrier is anywhere in the band.
///
/// Input: radio. Outputs: composite, and optionally audio.
/// Message input `control`: deviation_hz, polarity, emphasis.
/// Message output `status`: a dictionary for each signal that is found.
class SSTVCONV_API atv_demodulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<atv_demodulator>;

    /// The parameters are those of atv_modulator, but the standard and the modulation may be
    /// "auto". With an `interpolation` of 2, the composite has twice the sample rate.
    static sptr make(const std::string &standard = "pal", double sample_rate = 16e6,
                     const std::string &modulation = "am", const std::string &system = "auto",
                     double deviation_hz = 4e6, const std::string &polarity = "positive",
                     bool emphasis = true, double sound_hz = 6e6, double audio_rate = 48000,
                     int interpolation = 1);

    virtual void set_deviation_hz(double deviation_hz) = 0;
    virtual void set_polarity(const std::string &polarity) = 0;
    virtual void set_emphasis(bool emphasis) = 0;
};

} // namespace gr::sstvconv
