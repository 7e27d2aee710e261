// SPDX-License-Identifier: GPL-3.0-or-later
// A radio that records what it is sent and plays it back. docs/radios.md gives its arguments.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <complex>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <thread>

namespace
{

using SoapySDR::Kwargs;
using sample = std::complex<float>;
using seconds = std::chrono::duration<double>;

constexpr size_t most_samples = 65536;
constexpr double fifo_s = 0.12; // as a HackRF's driver has at 16 MS/s
constexpr float full_scale = 127;

double number(const Kwargs &arguments, const std::string &name, double otherwise)
{
    return arguments.count(name) ? std::stod(arguments.at(name)) : otherwise;
}

/// The converter's own clock, behind a FIFO. It starts when that is half full.
class converter_clock
{
public:
    /// Waits until the FIFO can take or give `duration_s` more of the signal. False if the
    /// converter has had to wait for the caller: an underrun or an overrun.
    bool pass(double duration_s)
    {
        const auto now = std::chrono::steady_clock::now();
        d_level_s -= d_running ? seconds(now - d_then).count() : 0;
        d_then = now;
        const bool in_time = d_level_s >= 0;
        d_level_s = std::max(d_level_s, 0.0) + duration_s;
        d_running = (d_running && in_time) || d_level_s >= fifo_s / 2;
        std::this_thread::sleep_for(seconds(d_level_s - fifo_s));
        return in_time;
    }

private:
    std::chrono::steady_clock::time_point d_then;
    double d_level_s = 0;
    bool d_running = false;
};

class test_radio : public SoapySDR::Device
{
public:
    explicit test_radio(const Kwargs &arguments)
        : d_path(arguments.count("file") ? arguments.at("file") : ""),
          d_from_s(number(arguments, "from", 0)), d_for_s(number(arguments, "for", INFINITY)),
          d_paced(arguments.count("ppm")), d_speed(1 + 1e-6 * number(arguments, "ppm", 0))
    {
        if (d_path.empty())
            throw std::invalid_argument("testradio needs file=PATH");
    }

    size_t getNumChannels(int) const override { return 1; }
    std::vector<std::string> getStreamFormats(int, size_t) const override
    {
        return {SOAPY_SDR_CF32};
    }
    std::vector<std::string> listAntennas(int, size_t) const override { return {"TX/RX", "RX"}; }
    size_t getStreamMTU(SoapySDR::Stream *) const override { return most_samples; }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{1e6, 20e6}}; }
    void setSampleRate(int, size_t, double rate) override { d_rate_hz = rate; }
    double getSampleRate(int, size_t) const override { return d_rate_hz; }

    SoapySDR::RangeList getFrequencyRange(int, size_t) const override { return {{1e6, 6e9}}; }
    void setFrequency(int, size_t, double hz, const Kwargs &) override { d_frequency_hz = hz; }
    double getFrequency(int, size_t) const override { return d_frequency_hz; }

    SoapySDR::Range getGainRange(int, size_t) const override { return {0, 60}; }
    void setGain(int, size_t, double gain) override { d_gain_db = gain; }
    double getGain(int, size_t) const override { return d_gain_db; }

    SoapySDR::Stream *setupStream(int direction, const std::string &, const std::vector<size_t> &,
                                  const Kwargs &) override
    {
        d_sending = direction == SOAPY_SDR_TX;
        d_file.open(d_path, std::ios::binary | (d_sending ? std::ios::out : std::ios::in));
        if (!d_file)
            throw std::runtime_error("testradio cannot open " + d_path);
        if (std::string line; !d_sending && std::getline(std::ifstream(d_path + ".tx"), line))
            d_recorded = SoapySDR::KwargsFromString(line);
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    int activateStream(SoapySDR::Stream *, int, long long, size_t) override
    {
        d_clock = {};
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *, int, long long) override
    {
        report();
        return 0;
    }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &, long long,
                    long) override
    {
        count = std::min(count, most_samples);
        const auto *in = static_cast<const float *>(buffers[0]);
        const double since_s = static_cast<double>(d_samples) / d_rate_hz - d_from_s;
        if (since_s >= 0 && since_s < d_for_s)
            record(in, 2 * count);
        else if (since_s >= 0 && !d_paced)
            std::this_thread::sleep_for(seconds(static_cast<double>(count) / d_rate_hz));
        return passed(count);
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &, long long &,
                   long) override
    {
        if (number(d_recorded, "rate", d_rate_hz) != d_rate_hz)
            return SOAPY_SDR_STREAM_ERROR;
        if (d_file.peek() == std::fstream::traits_type::eof()) {
            d_file.clear();
            d_file.seekg(0);
        }
        d_file.read(reinterpret_cast<char *>(d_bytes),
                    static_cast<std::streamsize>(2 * std::min(count, most_samples)));
        count = d_file.gcount() / 2;
        play(static_cast<sample *>(buffers[0]), count);
        return passed(count);
    }

private:
    void record(const float *in, size_t floats)
    {
        for (size_t i = 0; i < floats; i++) {
            d_clipped += !(std::abs(in[i]) <= 1);
            d_bytes[i] =
                static_cast<int8_t>(std::lrint(full_scale * std::clamp(in[i], -1.0f, 1.0f)));
        }
        d_file.write(reinterpret_cast<const char *>(d_bytes), static_cast<std::streamsize>(floats))
            .flush();
    }

    /// The recording is heard at the frequency on which it was sent, if that is in the band.
    void play(sample *out, size_t count)
    {
        const double turns =
            (number(d_recorded, "frequency", d_frequency_hz) - d_frequency_hz) / d_rate_hz;
        const std::complex<double> step = std::polar(1.0, 2 * M_PI * turns);
        const float level = std::abs(turns) < 0.5 ? 1 / full_scale : 0;
        for (size_t i = 0; i < count; i++, d_mixer *= step)
            out[i] = level * sample(d_bytes[2 * i], d_bytes[2 * i + 1]) * sample(d_mixer);
    }

    int passed(size_t count)
    {
        if (d_paced)
            d_underruns += !d_clock.pass(static_cast<double>(count) / (d_rate_hz * d_speed));
        const auto second = static_cast<uint64_t>(d_rate_hz);
        d_samples += count;
        if (d_samples % second < count)
            report();
        return static_cast<int>(count);
    }

    void report() const
    {
        const std::string path = d_path + (d_sending ? ".tx" : ".rx");
        std::ofstream(path + ".new") << SoapySDR::KwargsToString(
            {{"rate", std::to_string(d_rate_hz)},
             {"frequency", std::to_string(d_frequency_hz)},
             {"gain", std::to_string(d_gain_db)},
             {"samples", std::to_string(d_samples)},
             {"clipped", std::to_string(d_clipped)},
             {d_sending ? "underruns" : "overruns", std::to_string(d_underruns)}});
        std::filesystem::rename(path + ".new", path);
    }

    const std::string d_path;
    const double d_from_s, d_for_s;
    const bool d_paced;
    const double d_speed;
    std::atomic<double> d_rate_hz{1e6}, d_frequency_hz{0}, d_gain_db{60};
    bool d_sending = false;
    std::fstream d_file;
    Kwargs d_recorded;
    converter_clock d_clock;
    std::complex<double> d_mixer = 1;
    uint64_t d_samples = 0, d_clipped = 0, d_underruns = 0;
    int8_t d_bytes[2 * most_samples] = {};
};

/// It answers only when it is asked for by name, with its arguments as they were given.
SoapySDR::KwargsList find(const Kwargs &arguments)
{
    const bool named = arguments.count("driver") && arguments.at("driver") == "testradio";
    return named ? SoapySDR::KwargsList{arguments} : SoapySDR::KwargsList{};
}

SoapySDR::Device *make(const Kwargs &arguments)
{
    return new test_radio(arguments);
}

const SoapySDR::Registry registry("testradio", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
