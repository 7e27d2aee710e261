// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/background.h"
#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/pacer.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/io_signature.h>
#include <gr-sstvconv/recording_source.h>

extern "C" {
#include "io/path.h"
#include "io/sound/sound_player.h"
}

namespace gr::sstvconv
{

namespace
{

/// One path's sound, and the latest piece that was read from it.
struct sound_file_player {
    sound_file_player(const std::string &path, double rate_hz, bool repeat, size_t piece_samples)
        : samples(piece_samples)
    {
        player.reset(
            require(sc_sound_player_create, path.c_str(), rate_hz, repeat, reader.patience()));
    }

    bool has_read()
    {
        return reader.finishes([this] {
            outcome =
                sc_sound_player_read(player.get(), samples.data(), samples.size(), &count, &error);
        });
    }

    owned<sc_sound_player> player{nullptr, sc_sound_player_destroy};
    sc_read outcome = SC_READ_OK;
    std::vector<float> samples;
    size_t count = 0;
    sc_error error{};
    background reader;
};

} // namespace

class recording_source_impl : public recording_source
{
public:
    recording_source_impl(const std::string &path, double sample_rate, bool repeat, bool live)
        : gr::block("recording_source", gr::io_signature::make(0, 0, 0),
                    gr::io_signature::make(1, 1, sizeof(float))),
          d_rate_hz(sample_rate), d_repeat(repeat), d_live(live)
    {
        require(sc_check_range, "the sample rate", sample_rate, 8000.0, 192000.0, "Hz");
        if (!path.empty() || !live)
            d_player = open(path);
        d_controls.text("path", [this](const std::string &value) { set_path(value); });
    }

    void set_path(const std::string &path) override
    {
        try {
            auto player = open(path);
            const gr::thread::scoped_lock lock(d_setlock);
            d_player.swap(player);
        } catch (const std::invalid_argument &refusal) {
            log_warning(*this, refusal.what());
        }
    }

    int general_work(int noutput_items, gr_vector_int & /*ninput_items*/,
                     gr_vector_const_void_star & /*input_items*/,
                     gr_vector_void_star &output_items) override
    {
        gr::thread::scoped_lock lock(d_setlock);
        if (d_sent == d_piece.size() && (!d_live || d_pacer.due()))
            next_piece();
        const size_t count = std::min<size_t>(d_piece.size() - d_sent, noutput_items);
        std::copy_n(d_piece.data() + d_sent, count, static_cast<float *>(output_items[0]));
        d_sent += count;
        if (count > 0)
            return static_cast<int>(count);
        if (!d_player && !d_live)
            return WORK_DONE;
        lock.unlock();
        pacer::pause();
        detail()->d_tpb.notify_msg(); // or a source that gave nothing is left for 250 ms
        return 0;
    }

private:
    /// Short enough for a waterfall to move smoothly.
    size_t short_piece() const { return static_cast<size_t>(d_rate_hz / 50); }

    std::unique_ptr<sound_file_player> open(const std::string &path) const
    {
        constexpr size_t long_piece = 1 << 15; // so that the threads seldom wake each other
        const bool prompt = d_live || sc_path_may_wait(path.c_str());
        return std::make_unique<sound_file_player>(path, d_rate_hz, d_repeat,
                                                   prompt ? short_piece() : long_piece);
    }

    void next_piece()
    {
        if (d_player && !d_player->has_read())
            return;
        d_sent = 0;
        if (d_player) {
            d_piece.assign(d_player->samples.data(), d_player->samples.data() + d_player->count);
            if (d_player->outcome == SC_READ_FAILED)
                log_error(*this, d_player->error.text);
            if (d_player->outcome == SC_READ_END)
                d_player.reset();
        } else {
            d_piece.assign(d_live ? short_piece() : 0, 0);
        }
        d_clock.time_s += d_clock.duration_s;
        d_clock.duration_s = static_cast<double>(d_piece.size()) / d_rate_hz;
        d_pacer.sent(d_clock);
    }

    const double d_rate_hz;
    const bool d_repeat, d_live;
    std::unique_ptr<sound_file_player> d_player; ///< null when there is nothing to play
    std::vector<float> d_piece;
    size_t d_sent = 0;
    sc_run d_clock{}; ///< the time and duration of the piece
    pacer d_pacer;
    controls d_controls{*this};
};

recording_source::sptr recording_source::make(const std::string &path, double sample_rate,
                                              bool repeat, bool live)
{
    return gnuradio::make_block_sptr<recording_source_impl>(path, sample_rate, repeat, live);
}

} // namespace gr::sstvconv
