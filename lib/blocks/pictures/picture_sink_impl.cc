// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/picture_consumer.h"
#include "blocks/support/picture_tag.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gr-sstvconv/picture_sink.h>

#include <atomic>

extern "C" {
#include "io/pictures/sink.h"
}

namespace gr::sstvconv
{

class picture_sink_impl : public picture_sink, public picture_consumer
{
public:
    explicit picture_sink_impl(const std::string &path)
        : gr::block("picture_sink", picture_ports(1), picture_ports(0)), d_path(path)
    {
        use(require(sc_sink_create, path.c_str()));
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
        const hurry hurried(d_hurries);
        take_what_is_left();
        const gr::thread::scoped_lock lock(d_setlock);
        flush();
        return true;
    }

    void set_path(const std::string &path) override
    {
        const hurry hurried(d_hurries);
        const gr::thread::scoped_lock lock(d_setlock);
        sc_sink *sink = path == d_path ? nullptr : attempt(*this, sc_sink_create, path.c_str());
        if (!sink)
            return;
        flush();
        use(sink);
        d_path = path;
    }

private:
    /// While one of these lasts, a pipe's reader is not waited for long.
    struct hurry {
        explicit hurry(std::atomic<int> &hurries) : count(hurries) { count++; }
        hurry(const hurry &) = delete;
        hurry &operator=(const hurry &) = delete;
        ~hurry() { count--; }

        std::atomic<int> &count;
    };

    void use(sc_sink *sink)
    {
        const auto exhausted = [](void *self, double waited_s) {
            return static_cast<picture_sink_impl *>(self)->gives_up(waited_s);
        };
        sc_sink_set_patience(sink, {exhausted, this});
        d_sink.reset(sink);
        d_stalled = false;
    }

    /// A pipe's reader sets the pace, until something else is waiting and it seems to have stalled.
    bool gives_up(double waited_s)
    {
        constexpr double stall_s = 1;
        if (waited_s == 0)
            return false;
        const bool wanted = d_hurries > 0 || boost::this_thread::interruption_requested() ||
                            !empty_p(pmt::mp("control"));
        d_stalled = wanted && (d_stalled || waited_s >= stall_s);
        return d_stalled;
    }

    /// The scheduler stops a block wherever it is, with whatever is in its buffer.
    void take_what_is_left()
    {
        if (!detail())
            return;
        const gr::buffer_reader_sptr buffer = detail()->input(0);
        gr::thread::scoped_lock lock(*buffer->mutex());
        gr_vector_int counts = {buffer->items_available()};
        gr_vector_const_void_star items = {buffer->read_pointer()};
        gr_vector_void_star no_outputs;
        lock.unlock();
        general_work(0, counts, items, no_outputs);
    }

    /// Whether a frame of a video that never ends would only help to fill the disk.
    bool is_surplus(const sc_run &run) const
    {
        constexpr double pattern_interval_s = 5; // as long as a slide is shown
        if (!sc_sink_would_add_frame(d_sink.get(), &run))
            return false;
        const double age_s = run.time_s - d_taken_s;
        return (traits().endless && age_s >= 0 && age_s < pattern_interval_s) ||
               ((traits().endless || traits().live) && sc_sink_repeats(d_sink.get(), &run));
    }

    void take(const sc_run &run) override
    {
        if (is_surplus(run))
            return;
        d_taken_s = run.time_s;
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
    owned<sc_sink> d_sink{nullptr, sc_sink_destroy};
    std::atomic<int> d_hurries = 0;
    bool d_stalled = false;
    double d_taken_s = 0; ///< the time of the latest run that was not surplus
    sc_report d_report{};
    std::string d_last_error;
    controls d_controls{*this};
};

picture_sink::sptr picture_sink::make(const std::string &path)
{
    return gnuradio::make_block_sptr<picture_sink_impl>(path);
}

} // namespace gr::sstvconv
