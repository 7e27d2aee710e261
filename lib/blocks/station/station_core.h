// SPDX-License-Identifier: GPL-3.0-or-later
// What the station's Python blocks need of the core. None of it is public.
#pragma once

#include <gr-sstvconv/api.h>

#include <memory>
#include <string>
#include <vector>

namespace gr::sstvconv::station
{

struct still {
    std::string rgba;
    int width, height;
    double aspect;
};

struct mode {
    std::string name;
    int width, height;
    double aspect;
    bool colour;
    double seconds;
};

SSTVCONV_API std::vector<mode> modes();
SSTVCONV_API still load_still(const std::string &path);
SSTVCONV_API still draw_test_card(int width, int height, double aspect,
                                  const std::string &callsign);

/// The audio of one press of a button. It is for one thread at a time.
class SSTVCONV_API transmission
{
public:
    static std::unique_ptr<transmission> of_picture(double rate_hz, const still &picture,
                                                    const std::string &mode,
                                                    const std::string &station_id,
                                                    const std::string &morse_id, bool keying_tones,
                                                    bool full_range);
    static std::unique_ptr<transmission> of_tone(double rate_hz, double hz, double seconds);

    virtual ~transmission() = default;
    virtual double seconds() const = 0;
    /// Comes up short at the end.
    virtual size_t read(double level, float *samples, size_t count) = 0;
    /// Fades out within a few milliseconds. What is read after that is silence, or nothing.
    virtual void stop() = 0;
};

} // namespace gr::sstvconv::station
