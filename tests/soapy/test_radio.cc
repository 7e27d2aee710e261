// SPDX-License-Identifier: GPL-3.0-or-later
// A radio that records what it is sent and plays it back. docs/radios.md gives its arguments.
#include "profiles.h"
#include "signal_path.h"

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
using seconds = std::chrono::duration<double>;

constexpr size_t most_samples = 65536;
constexpr double fifo_s = 0.12; // as a HackRF's driver has at 16 MS/s
constexpr float full_scale = 127;

double number(const Kwargs &arguments, const std::string &name, double otherwise)
{
    return arguments.count(name) ? std::stod(arguments.at(name)) : otherwise;
}

std::string word(const Kwargs &arguments, const std::string &name, const std::string &otherwise)
{
    return arguments.count(name) ? arguments.at(name) : otherwise;
}

radio_profile profile_named(const std::string &name)
{
    const auto profiles = make_profiles();
    if (!profiles.count(name))
        throw std::invalid_argument("testradio has no profile '" + name + "'");
    return profiles.at(name);
}

bool holds(const SoapySDR::Range &range, double value)
{
    return value >= range.minimum() && value <= range.maximum();
}

double clamped(const SoapySDR::Range &range, double value)
{
    return std::clamp(value, range.minimum(), range.maximum());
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
        : d_arguments(arguments), d_profile(profile_named(word(arguments, "profile", "ideal"))),
          d_path(word(arguments, "file", "")), d_from_s(number(arguments, "from", 0)),
          d_for_s(number(arguments, "for", INFINITY)), d_paced(arguments.count("ppm")),
          d_speed(1 + 1e-6 * number(arguments, "ppm", 0))
    {
        if (d_path.empty())
            throw std::invalid_argument("testradio needs file=PATH");
    }

    size_t getNumChannels(int direction) const override
    {
        return !side(direction).antennas.empty();
    }
    std::vector<std::string> getStreamFormats(int, size_t) const override
    {
        return {SOAPY_SDR_CF32};
    }
    std::vector<std::string> listAntennas(int direction, size_t) const override
    {
        return side(direction).antennas;
    }
    size_t getStreamMTU(SoapySDR::Stream *) const override { return most_samples; }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override
    {
        return d_profile.rates_hz;
    }
    void setSampleRate(int, size_t, double rate) override { d_rate_hz = rate; }
    double getSampleRate(int, size_t) const override { return d_rate_hz; }

    SoapySDR::RangeList getBandwidthRange(int direction, size_t) const override
    {
        return side(direction).bandwidths_hz;
    }

    void setBandwidth(int direction, size_t, double hz) override
    {
        const SoapySDR::RangeList &offered = side(direction).bandwidths_hz;
        if (offered.empty() || (hz == 0 && d_profile.zero == zero_bandwidth::ignored))
            return;
        const SoapySDR::Range whole(offered.front().minimum(), offered.back().maximum());
        if (d_profile.bad == bad_bandwidth::refused && !holds(whole, hz))
            throw std::runtime_error("setBandwidth() failed");
        d_bandwidth_hz =
            hz == 0 && d_profile.zero == zero_bandwidth::automatic ? 0 : clamped(whole, hz);
    }

    double getBandwidth(int, size_t) const override { return bandwidth_hz(); }

    SoapySDR::RangeList getFrequencyRange(int, size_t) const override
    {
        return {d_profile.frequencies_hz};
    }
    void setFrequency(int, size_t, double hz, const Kwargs &) override
    {
        d_frequency_hz = clamped(d_profile.frequencies_hz, hz);
    }
    double getFrequency(int, size_t) const override { return d_frequency_hz; }

    SoapySDR::Range getGainRange(int direction, size_t) const override
    {
        return side(direction).gain_db;
    }
    void setGain(int direction, size_t, double gain) override
    {
        d_gain_db = clamped(side(direction).gain_db, gain);
    }
    double getGain(int, size_t) const override { return d_gain_db; }

    bool hasIQBalance(int, size_t) const override { return d_profile.has_iq_balance; }
    void setIQBalance(int, size_t, const std::complex<double> &balance) override
    {
        d_balance_set = true;
        if (d_profile.balance_is_a_gain)
            d_i_gain = static_cast<float>(std::min(std::abs(balance), 1.0));
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &, const std::vector<size_t> &,
                                  const Kwargs &) override
    {
        d_sending = direction == SOAPY_SDR_TX;
        if (!d_file.is_open()) // a second transmission follows the first in the file
            d_file.open(d_path, std::ios::binary | (d_sending ? std::ios::out : std::ios::in));
        if (!d_file)
            throw std::runtime_error("testradio cannot open " + d_path);
        if (std::string line; !d_sending && std::getline(std::ifstream(d_path + ".tx"), line))
            d_recorded = SoapySDR::KwargsFromString(line);
        d_recorded_rate_hz = number(d_arguments, "rate", number(d_recorded, "rate", d_rate_hz));
        d_resampler = resampler(d_recorded_rate_hz / d_rate_hz);
        log("open");
        return reinterpret_cast<SoapySDR::Stream *>(this);
    }

    void closeStream(SoapySDR::Stream *) override { log("closed"); }

    int activateStream(SoapySDR::Stream *, int, long long, size_t) override
    {
        d_clock = {};
        log("active");
        report();
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *, int, long long) override
    {
        log("inactive");
        report();
        return 0;
    }

    int writeStream(SoapySDR::Stream *, const void *const *buffers, size_t count, int &, long long,
                    long) override
    {
        count = std::min(count, most_samples);
        const double since_s = static_cast<double>(d_samples) / d_rate_hz - d_from_s;
        if (since_s >= 0 && since_s < d_for_s)
            record(static_cast<const sample *>(buffers[0]), count);
        else if (since_s >= 0 && !d_paced)
            std::this_thread::sleep_for(seconds(static_cast<double>(count) / d_rate_hz));
        return passed(count);
    }

    int readStream(SoapySDR::Stream *, void *const *buffers, size_t count, int &, long long &,
                   long timeout_us) override
    {
        while (d_given == d_signal.size())
            if (!play()) {
                report();
                std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
                return SOAPY_SDR_TIMEOUT;
            }
        count = std::min(count, d_signal.size() - d_given);
        std::copy_n(d_signal.data() + d_given, count, static_cast<sample *>(buffers[0]));
        d_given += count;
        return passed(count);
    }

private:
    const direction_profile &side(int direction) const
    {
        return direction == SOAPY_SDR_TX ? d_profile.transmit : d_profile.receive;
    }

    double bandwidth_hz() const { return d_bandwidth_hz > 0 ? d_bandwidth_hz : d_rate_hz; }

    /// The faults of a direct-conversion radio, in either direction.
    void spoil(float at_zero_hz)
    {
        d_filter.run(d_signal, bandwidth_hz(), d_rate_hz);
        const float i_gain = d_i_gain;
        for (sample &each : d_signal)
            each = {i_gain * each.real() + at_zero_hz, each.imag()};
        // A link that is too slow loses the end of each buffer.
        const double carried = d_profile.sound_rates_hz.maximum() / d_rate_hz;
        if (carried < 1)
            std::fill(d_signal.begin() + static_cast<std::ptrdiff_t>(
                                             carried * static_cast<double>(d_signal.size())),
                      d_signal.end(), 0);
    }

    void record(const sample *in, size_t count)
    {
        d_signal.assign(in, in + count);
        const auto *floats = reinterpret_cast<const float *>(d_signal.data());
        d_clipped += std::count_if(floats, floats + 2 * count,
                                   [](float value) { return !(std::abs(value) <= 1); });
        spoil(d_profile.leak);
        for (size_t i = 0; i < 2 * count; i++) // rounds, by way of a number that is positive
            d_bytes[i] = static_cast<int8_t>(
                static_cast<int>(full_scale * std::max(-1.0f, std::min(1.0f, floats[i])) + 128.5f) -
                128);
        d_file
            .write(reinterpret_cast<const char *>(d_bytes), static_cast<std::streamsize>(2 * count))
            .flush();
    }

    /// The recording is heard at the frequency on which it was sent, if that is in the band.
    bool play()
    {
        if (d_file.peek() == std::fstream::traits_type::eof() && !d_arguments.count("once")) {
            d_file.clear();
            d_file.seekg(0);
        }
        d_file.read(reinterpret_cast<char *>(d_bytes), sizeof d_bytes);
        const double sent_hz =
            number(d_arguments, "frequency", number(d_recorded, "frequency", d_frequency_hz));
        const double turns =
            (sent_hz - d_frequency_hz) / std::max<double>(d_rate_hz, d_recorded_rate_hz);
        const float level = std::abs(turns) < 0.5 ? 1 / full_scale : 0;
        const bool is_unsigned = word(d_arguments, "format", "cs8") == "cu8";
        const int flip = is_unsigned ? -128 : 0;
        const float lift = is_unsigned ? 0.5f : 0;
        d_signal.resize(d_file.gcount() / 2);
        auto *floats = reinterpret_cast<float *>(d_signal.data());
        for (size_t i = 0; i < 2 * d_signal.size(); i++)
            floats[i] = level * (static_cast<float>(d_bytes[i] ^ flip) + lift);
        // It is moved at the higher of the two rates, where it has room.
        if (d_recorded_rate_hz < d_rate_hz)
            d_resampler.run(d_signal);
        d_mixer.run(d_signal, turns);
        if (d_recorded_rate_hz > d_rate_hz)
            d_resampler.run(d_signal);
        spoil(d_profile.spike);
        d_given = 0;
        return d_file.gcount() > 1;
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

    void log(const char *state) const
    {
        std::ofstream(d_path + ".log", std::ios::app)
            << (d_sending ? "tx " : "rx ") << state << ' ' << d_samples << '\n';
    }

    void report() const
    {
        const std::string path = d_path + (d_sending ? ".tx" : ".rx");
        std::ofstream(path + ".new") << SoapySDR::KwargsToString(
            {{"rate", std::to_string(d_rate_hz)},
             {"rate_in_specification", std::to_string(holds(d_profile.sound_rates_hz, d_rate_hz))},
             {"bandwidth", std::to_string(bandwidth_hz())},
             {"frequency", std::to_string(d_frequency_hz)},
             {"gain", std::to_string(d_gain_db)},
             {"iq_balance_set", std::to_string(d_balance_set)},
             {"samples", std::to_string(d_samples)},
             {"clipped", std::to_string(d_clipped)},
             {d_sending ? "underruns" : "overruns", std::to_string(d_underruns)}});
        std::filesystem::rename(path + ".new", path);
    }

    const Kwargs d_arguments;
    const radio_profile d_profile;
    const std::string d_path;
    const double d_from_s, d_for_s;
    const bool d_paced;
    const double d_speed;
    std::atomic<double> d_rate_hz{1e6}, d_bandwidth_hz{0}, d_frequency_hz{0}, d_gain_db{60};
    std::atomic<float> d_i_gain{1};
    std::atomic<bool> d_balance_set{false};
    bool d_sending = false;
    std::fstream d_file;
    Kwargs d_recorded;
    double d_recorded_rate_hz = 0;
    converter_clock d_clock;
    baseband_filter d_filter;
    mixer d_mixer;
    resampler d_resampler;
    samples d_signal;
    size_t d_given = 0;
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
