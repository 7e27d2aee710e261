// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gr-sstvconv/api.h>

#include <string>

namespace gr::sstvconv
{

/// The Robot 400: one memory, written and read at slow-scan and at television speed.
///
/// Inputs: receiver audio, which is the block's clock; then, as many as are wanted of microphone
/// audio, camera picture, tape audio and other audio. Outputs: transmitter audio, display picture.
/// Message input `control`: snatch, and each parameter that has a setter.
class SSTVCONV_API scan_converter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<scan_converter>;

    /// \param mains_hz 50 or 60, which sets both the slow and the fast scanning rate
    static sptr make(double sample_rate = 48000, int mains_hz = 60,
                     const std::string &memory_input = "receiver", bool hold = false,
                     const std::string &display = "memory",
                     const std::string &transmit_select = "voice", double level = 0.7,
                     double receive_brightness = 0, double receive_contrast = 1,
                     double snatch_brightness = 0, double snatch_contrast = 1, double width = 1,
                     int memory_pixels = 128, int memory_lines = 128, int memory_bits = 4);

    /// "receiver", "tape", "other", "camera" or "grey-scale".
    virtual void set_memory_input(const std::string &memory_input) = 0;
    /// The continue or hold switch.
    virtual void set_hold(bool hold) = 0;
    /// In hold, stores one field of the camera or the grey scale.
    virtual void snatch() = 0;
    /// "memory" or "camera".
    virtual void set_display(const std::string &display) = 0;
    /// "voice", "tape", "other", "memory" or "reverse".
    virtual void set_transmit_select(const std::string &transmit_select) = 0;
    /// Of the slow scan made from the memory, from 0 to 1.
    virtual void set_level(double level) = 0;

    /// A brightness runs from -1 to 1, and a contrast from 0 to 4.
    virtual void set_receive_brightness(double brightness) = 0;
    virtual void set_receive_contrast(double contrast) = 0;
    virtual void set_snatch_brightness(double brightness) = 0;
    virtual void set_snatch_contrast(double contrast) = 0;
    /// Stretches received lines, from 0.5 to 2.
    virtual void set_width(double width) = 0;

    /// From 8 to 512 pixels and lines, and from 1 to 8 bits. The stored picture is carried over.
    virtual void set_memory_pixels(int pixels) = 0;
    virtual void set_memory_lines(int lines) = 0;
    virtual void set_memory_bits(int bits) = 0;
};

} // namespace gr::sstvconv
