// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// Sends pictures as slow-scan audio: every still in turn, and of a video the frame that is current
/// when the last transmission ends.
///
/// Input: picture. Output: float audio, or complex if analytic.
/// Message input `control`: mode, level, station_id, transmit, morse_id, send_again.
class SSTVCONV_API sstv_modulator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sstv_modulator>;

    /// \param level        the amplitude of a steady tone, from 0 to 1
    /// \param station_id   sent in FSK after the picture, unless it is empty
    /// \param keying_tones send 0.8 s of tones first, to key a voice-operated transmitter
    /// \param repeats      how many times each picture is sent
    /// \param fit          "crop", "pad" or "stretch", for a picture of another shape
    /// \param full_range   send Y, U and V from 0 to 255, not in studio range
    /// \param analytic     give complex samples, which an SDR sends as upper sideband
    /// \param morse_id     sent in Morse after the picture and the station ID, unless it is empty
    /// \param resend       switching transmit on sends the last still again, so the block never
    /// ends
    static sptr make(double sample_rate = 48000, const std::string &mode = "martin1",
                     double level = 0.7, const std::string &station_id = "",
                     bool keying_tones = false, int repeats = 1, const std::string &fit = "crop",
                     bool full_range = false, bool analytic = false, bool transmit = true,
                     const std::string &morse_id = "", bool resend = false);

    /// Applies from the next picture.
    virtual void set_mode(const std::string &mode) = 0;
    virtual void set_level(double level) = 0;
    /// Applies from the next picture.
    virtual void set_station_id(const std::string &station_id) = 0;
    /// Off, the output is silence. A still that is cut off, or arrives meanwhile, waits.
    virtual void set_transmit(bool transmit) = 0;
    /// Applies from the next picture.
    virtual void set_morse_id(const std::string &morse_id) = 0;
    /// Sends the last still once more, unless it is still being sent or a newer picture waits.
    virtual void send_again() = 0;
};

} // namespace gr::sstvconv
