// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/core.h"
#include "blocks/support/video_buffer.h"

#include <gnuradio/io_signature.h>
#include <gr-sstvconv/sync_generator.h>

#include <array>

extern "C" {
#include "tv/sync_generator.h"
}

namespace gr::sstvconv
{

static gr::io_signature::sptr float_ports(size_t count)
{
    const int ports = static_cast<int>(count);
    return gr::io_signature::make(ports, ports, ports ? sizeof(float) : 0);
}

class sync_generator_impl : public sync_generator
{
public:
    explicit sync_generator_impl(const sc_tv_sync_generator_options &options)
        : gr::sync_block("sync_generator", float_ports(options.genlock ? 1 : 0),
                         float_ports(options.signal_count)),
          d_generator(create(sc_tv_sync_generator_create, sc_tv_sync_generator_destroy, &options))
    {
        ask_for_buffers();
    }

    bool stop() override
    {
        ask_for_buffers();
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star &input_items,
             gr_vector_void_star &output_items) override
    {
        std::array<float *, SC_MOST_SYNC_SIGNALS> outputs{};
        for (size_t port = 0; port < output_items.size(); port++)
            outputs[port] = static_cast<float *>(output_items[port]);
        const void *reference = input_items.empty() ? nullptr : input_items[0];
        sc_tv_sync_generator_run(d_generator.get(), static_cast<const float *>(reference),
                                 outputs.data(), noutput_items);
        return noutput_items;
    }

private:
    void ask_for_buffers()
    {
        for (int port = 0; port < output_signature()->max_streams(); port++)
            ask_for_video_buffer(*this, port);
    }

    owned<sc_tv_sync_generator> d_generator;
};

sync_generator::sptr sync_generator::make(const std::string &standard, double sample_rate,
                                          const std::vector<std::string> &outputs, bool genlock)
{
    std::vector<const char *> names;
    names.reserve(outputs.size());
    for (const std::string &name : outputs)
        names.push_back(name.c_str());
    return gnuradio::make_block_sptr<sync_generator_impl>(sc_tv_sync_generator_options{
        standard.c_str(), sample_rate, names.data(), names.size(), genlock});
}

} // namespace gr::sstvconv
