// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Finds an SSTV signal in complex baseband, tells narrow FM from either sideband, follows its
/// Doppler shift, and gives its audio 0.65 s later.
///
/// Input: I and Q. Output: audio. The `status` port gives a dictionary four times a second.
class SSTVCONV_API sstv_tuner : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sstv_tuner>;

    /// \param sample_rate    of the input, from 12 kS/s to 20 MS/s
    /// \param audio_rate     from 8 to 192 kHz
    /// \param offset_hz      the middle of the search, from the middle of the input
    /// \param span_hz        the width of the search; 0 for the whole input
    /// \param signal         "auto", "fm", "usb" or "lsb"
    /// \param pinned         the carrier is at the offset: neither search nor follow
    /// \param detector       for FM: "auto", "coherent" or "discriminator"
    /// \param emphasis       whether the sender has it: "auto", "on" or "off"
    /// \param deviation_hz   the sender's, for a 1900 Hz tone; 0 to measure it
    /// \param access_tone_hz the sender's; 0 to find it, and -1 for none
    static sptr make(double sample_rate = 48000, double audio_rate = 48000, double offset_hz = 0,
                     double span_hz = 0, const std::string &signal = "auto", bool pinned = false,
                     const std::string &detector = "auto", const std::string &emphasis = "auto",
                     double deviation_hz = 0, double access_tone_hz = 0);

    /// These two start the search afresh, and lose the audio that was on its way.
    virtual void set_offset_hz(double offset_hz) = 0;
    virtual void set_span_hz(double span_hz) = 0;

    virtual void set_signal(const std::string &signal) = 0;
    virtual void set_pinned(bool pinned) = 0;
    virtual void set_detector(const std::string &detector) = 0;
    virtual void set_emphasis(const std::string &emphasis) = 0;
    virtual void set_deviation_hz(double deviation_hz) = 0;
    virtual void set_access_tone_hz(double access_tone_hz) = 0;

    /// The latest status as a line for a label. It gives the carrier from the middle of the search.
    virtual std::string status_text() = 0;
};

} // namespace gr::sstvconv
