// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/controls.h"
#include "blocks/support/core.h"
#include "blocks/support/picture_input.h"
#include "blocks/support/picture_output.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/io_signature.h>
#include <gr-sstvconv/scan_converter.h>

#include <algorithm>
#include <array>
#include <utility>

extern "C" {
#include "equipment/scan_converter.h"
}

namespace gr::sstvconv
{

namespace
{
enum input_port { receiver_port, microphone_port, camera_port, tape_port, other_port, port_count };
enum output_port { transmitter_port, display_port };
constexpr int no_port = -1;

using panel = sc_scan_converter_panel;
static_assert(sizeof(sc_pixel) == sizeof(float), "one item size serves every port");
} // namespace

class scan_converter_impl : public scan_converter
{
public:
    scan_converter_impl(double sample_rate, int mains_hz, const panel &settings)
        : gr::block("scan_converter", io_signature::make(1, port_count, sizeof(float)),
                    io_signature::make(2, 2, sizeof(float))),
          d_converter(create(sc_scan_converter_create, sc_scan_converter_destroy, sample_rate,
                             mains_hz, &settings))
    {
        d_controls.action("snatch", [this] { snatch(); });
        d_controls.flag("hold", setter(&panel::hold));
        d_controls.text("memory_input", setter(&panel::memory_input));
        d_controls.text("display", setter(&panel::display));
        d_controls.text("transmit_select", setter(&panel::transmit_select));
        d_controls.number("level", setter(&panel::level));
        d_controls.number("receive_brightness", setter(&panel::receive_brightness));
        d_controls.number("receive_contrast", setter(&panel::receive_contrast));
        d_controls.number("snatch_brightness", setter(&panel::snatch_brightness));
        d_controls.number("snatch_contrast", setter(&panel::snatch_contrast));
        d_controls.number("width", setter(&panel::width));
        d_controls.integer("memory_pixels", setter(&panel::memory_pixels));
        d_controls.integer("memory_lines", setter(&panel::memory_lines));
        d_controls.integer("memory_bits", setter(&panel::memory_bits));
    }

    void set_hold(bool hold) override { set(&panel::hold, hold); }
    void set_memory_input(const std::string &name) override
    {
        set(&panel::memory_input, name.c_str());
    }
    void set_display(const std::string &name) override { set(&panel::display, name.c_str()); }
    void set_transmit_select(const std::string &name) override
    {
        set(&panel::transmit_select, name.c_str());
    }
    void set_level(double value) override { set(&panel::level, value); }
    void set_receive_brightness(double value) override { set(&panel::receive_brightness, value); }
    void set_receive_contrast(double value) override { set(&panel::receive_contrast, value); }
    void set_snatch_brightness(double value) override { set(&panel::snatch_brightness, value); }
    void set_snatch_contrast(double value) override { set(&panel::snatch_contrast, value); }
    void set_width(double value) override { set(&panel::width, value); }
    void set_memory_pixels(int pixels) override { set(&panel::memory_pixels, pixels); }
    void set_memory_lines(int lines) override { set(&panel::memory_lines, lines); }
    void set_memory_bits(int bits) override { set(&panel::memory_bits, bits); }

    void snatch() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_scan_converter_snatch(d_converter.get());
    }

    void forecast(int /*noutput_items*/, gr_vector_int &ninput_items_required) override
    {
        for (int port = 0; port < static_cast<int>(ninput_items_required.size()); port++)
            ninput_items_required[port] = port == d_awaited && !input_ended(*this, port) ? 1 : 0;
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input_items,
                     gr_vector_void_star &output_items) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_awaited = no_port;
        if (input_items.size() > camera_port)
            d_camera.begin(ninput_items, input_items);
        if (!d_display.busy() && take_camera(input_items.size()))
            start_frame();
        if (d_display.busy()) {
            // noutput_items is the room in the small audio buffer, which would cut a frame to bits.
            const int room = detail()->output(display_port)->space_available();
            produce(display_port, d_display.send(output_items[display_port], 0, room));
        } else if (d_awaited == no_port && !pass_audio(noutput_items, ninput_items, input_items,
                                                       output_items[transmitter_port])) {
            return WORK_DONE;
        }
        return WORK_CALLED_PRODUCE;
    }

private:
    template <class Value>
    void set(Value panel::*control, Value value)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        panel settings = sc_scan_converter_get_panel(d_converter.get());
        settings.*control = value;
        attempt(*this, sc_scan_converter_set_panel, d_converter.get(), &settings);
    }

    template <class Value>
    std::function<void(Value)> setter(Value panel::*control)
    {
        return [this, control](Value value) { set(control, value); };
    }

    std::function<void(const std::string &)> setter(const char *panel::*control)
    {
        return [this, control](const std::string &name) { set(control, name.c_str()); };
    }

    /// False if the camera's picture for the frame that is due has yet to come.
    bool take_camera(size_t ports)
    {
        if (ports <= camera_port)
            return true;
        while (sc_scan_converter_wants_camera(d_converter.get())) {
            const sc_run *run = d_camera.next();
            if (!run)
                break;
            sc_scan_converter_write_camera(d_converter.get(), run);
        }
        if (sc_scan_converter_needs_camera(d_converter.get()) && !input_ended(*this, camera_port))
            d_awaited = camera_port;
        return d_awaited == no_port;
    }

    void start_frame()
    {
        sc_run frame{};
        if (sc_scan_converter_read(d_converter.get(), &frame))
            d_display.start(frame);
    }

    /// An input that has ended is silent. False when the receiver's has, and all has been shown.
    bool pass_audio(int count, const gr_vector_int &ninput_items,
                    const gr_vector_const_void_star &input_items, void *output)
    {
        if (input_ended(*this, receiver_port)) {
            if (std::exchange(d_finished, true))
                return false;
            sc_scan_converter_finish(d_converter.get());
            return true;
        }
        d_finished = false;
        std::array<const float *, port_count> samples{};
        for (int port = 0; port < static_cast<int>(input_items.size()); port++) {
            if (port == camera_port || (port != receiver_port && input_ended(*this, port)))
                continue;
            samples[port] = static_cast<const float *>(input_items[port]);
            count = std::min(count, ninput_items[port]);
            if (ninput_items[port] == 0)
                d_awaited = port;
        }
        const sc_scan_converter_audio audio = {samples[receiver_port], samples[microphone_port],
                                               samples[tape_port], samples[other_port]};
        count = static_cast<int>(sc_scan_converter_process(d_converter.get(), &audio,
                                                           static_cast<float *>(output), count));
        for (int port = 0; port < port_count; port++)
            if (samples[port])
                consume(port, count);
        produce(transmitter_port, count);
        return true;
    }

    owned<sc_scan_converter> d_converter;
    picture_input d_camera{*this, camera_port};
    picture_output d_display{*this, {256, 256, 1}, display_port};
    controls d_controls{*this};
    int d_awaited = no_port; ///< the input without which nothing can be done
    bool d_finished = false;
};

scan_converter::sptr
scan_converter::make(double sample_rate, int mains_hz, const std::string &memory_input, bool hold,
                     const std::string &display, const std::string &transmit_select, double level,
                     double receive_brightness, double receive_contrast, double snatch_brightness,
                     double snatch_contrast, double width, int memory_pixels, int memory_lines,
                     int memory_bits)
{
    return gnuradio::make_block_sptr<scan_converter_impl>(
        sample_rate, mains_hz,
        panel{memory_input.c_str(), hold, display.c_str(), transmit_select.c_str(), level,
              receive_brightness, receive_contrast, snatch_brightness, snatch_contrast, width,
              memory_pixels, memory_lines, memory_bits});
}

} // namespace gr::sstvconv
