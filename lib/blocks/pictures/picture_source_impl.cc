// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/background.h"
#include "blocks/support/picture_block.h"

#include <gr-sstvconv/picture_source.h>

extern "C" {
#include "io/pictures/source.h"
}

namespace gr::sstvconv
{

namespace
{

/// One path's pictures, and the latest that was read from it.
struct picture_player {
    picture_player(const std::string &path, bool repeat)
    {
        source.reset(require(sc_source_create, path.c_str(), repeat, reader.patience()));
    }

    bool has_read(double dwell_s)
    {
        return reader.finishes(
            [this, dwell_s] { outcome = sc_source_read(source.get(), dwell_s, &run, &error); });
    }

    owned<sc_source> source{nullptr, sc_source_destroy};
    sc_read outcome = SC_READ_OK;
    sc_run run{};
    sc_error error{};
    background reader;
};

bool check_dwell(double dwell_s, sc_error *error)
{
    return sc_check_range("the dwell", dwell_s, 0, 86400, "s", error);
}

} // namespace

class picture_source_impl : public picture_source, public picture_block
{
public:
    picture_source_impl(const std::string &path, double dwell_s, bool repeat, bool live)
        : gr::block("picture_source", picture_ports(0), picture_ports(1)),
          picture_block(picture_output::usual_raster, live), d_repeat(repeat), d_dwell_s(dwell_s)
    {
        require(check_dwell, dwell_s);
        if (!path.empty() || !live)
            d_player = std::make_unique<picture_player>(path, repeat);
        d_controls.text("path", [this](const std::string &value) { set_path(value); });
        d_controls.number("dwell_s", [this](double value) { set_dwell_s(value); });
    }

    void set_path(const std::string &path) override
    {
        try {
            auto player = std::make_unique<picture_player>(path, d_repeat);
            const gr::thread::scoped_lock lock(d_setlock);
            d_player.swap(player);
            d_start_s = d_end_s;
            d_ended = false;
            send_at_once();
        } catch (const std::invalid_argument &refusal) {
            log_warning(*this, refusal.what());
        }
    }

    void set_dwell_s(double dwell_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (attempt(*this, check_dwell, dwell_s))
            d_dwell_s = dwell_s;
    }

private:
    bool give(sc_run &run) override
    {
        if (!d_player || d_ended || !d_player->has_read(d_dwell_s))
            return false;
        if (d_player->outcome == SC_READ_FAILED)
            log_error(*this, d_player->error.text);
        d_ended = d_player->outcome == SC_READ_END;
        if (d_player->outcome != SC_READ_OK)
            return false;
        run = d_player->run;
        run.time_s += d_start_s;
        d_end_s = run.time_s + run.duration_s;
        return true;
    }

    bool exhausted() override { return d_ended && !live(); }

    const bool d_repeat;
    double d_dwell_s;
    std::unique_ptr<picture_player> d_player;
    double d_start_s = 0, d_end_s = 0; ///< of the player's first picture, and of its latest
    bool d_ended = false;
    controls d_controls{*this};
};

picture_source::sptr picture_source::make(const std::string &path, double dwell_s, bool repeat,
                                          bool live)
{
    return gnuradio::make_block_sptr<picture_source_impl>(path, dwell_s, repeat, live);
}

} // namespace gr::sstvconv
