// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_consumer.h"
#include "blocks/support/picture_tag.h"

#include <gr-sstvconv/picture_sink.h>

extern "C" {
#include "io/pictures/sink.h"
}

namespace gr::sstvconv
{

class picture_sink_impl : public picture_sink, public picture_consumer
{
public:
    explicit picture_sink_impl(const std::string &path)
        : gr::block("picture_sink", picture_ports(1), picture_ports(0)), d_path(path),
          d_sink(create(sc_sink_create, sc_sink_destroy, path.c_str()))
    {
        message_port_register_out(d_saved_port);
        d_controls.text("path", [this](const std::string &value) { set_path(value); });
    }

    bool start() override
    {
        // Said now, and not hours later when the first picture comes.
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_sink_check, d_sink.get());
        return true;
    }

    bool stop() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        flush();
        return true;
    }

    void set_path(const std::string &path) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sink *sink = path == d_path ? nullptr : attempt(*this, sc_sink_create, path.c_str());
        if (!sink)
            return;
        flush();
        d_sink.reset(sink);
        d_path = path;
    }

private:
    void take(const sc_run &run) override
    {
        sc_error error{};
        d_report = run.report;
        announce(sc_sink_write(d_sink.get(), &run, &error), error);
    }

    void flush()
    {
        sc_error error{};
        announce(sc_sink_flush(d_sink.get(), &error), error);
    }

    void announce(bool written, const sc_error &error)
    {
        if (!written && d_last_error != error.text) // a video would say it at every frame
            log_error(*this, error.text);
        if (!written)
            d_last_error = error.text;
        if (const char *file = sc_sink_saved(d_sink.get())) {
            d_last_error.clear();
            message_port_pub(d_saved_port, pmt::dict_add(report_dictionary(d_report),
                                                         pmt::mp("file"), pmt::mp(file)));
        }
    }

    const pmt::pmt_t d_saved_port = pmt::mp("saved");
    std::string d_path;
    owned<sc_sink> d_sink;
    sc_report d_report{};
    std::string d_last_error;
    controls d_controls{*this};
};

picture_sink::sptr picture_sink::make(const std::string &path)
{
    return gnuradio::make_block_sptr<picture_sink_impl>(path);
}

} // namespace gr::sstvconv
