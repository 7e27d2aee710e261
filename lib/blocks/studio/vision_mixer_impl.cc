// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/switcher_block.h"

#include <gr-sstvconv/vision_mixer.h>

extern "C" {
#include "studio/mixer.h"
}

namespace gr::sstvconv
{

class vision_mixer_impl : public vision_mixer, public switcher_block
{
public:
    vision_mixer_impl(owned<sc_mixer> core, int inputs, const sc_framestore_options &options)
        : gr::block("vision_mixer", picture_ports(inputs),
                    gr::io_signature::make(1, 2, sizeof(sc_pixel))),
          switcher_block(options), d_mixer(std::move(core))
    {
        message_port_register_out(d_tally_port);
        d_controls.integer("programme", [this](int value) { set_programme(value); });
        d_controls.integer("preview", [this](int value) { set_preview(value); });
        d_controls.text("transition", [this](const std::string &value) { set_transition(value); });
        d_controls.number("transition_s", [this](double value) { set_transition_s(value); });
        d_controls.integer("inset", [this](int value) { set_inset(value); });
        d_controls.integer("key", [this](int value) { set_key(value); });
        d_controls.flag("black", [this](bool value) { set_black(value); });
        d_controls.action("take", [this] { take(); });
        d_controls.integer("request", [this](int input) { request(input); });
        d_controls.integer("release", [this](int input) { release(input); });
    }

    void set_programme(int programme) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_programme, d_mixer.get(), programme);
    }

    void set_preview(int preview) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_preview, d_mixer.get(), preview);
    }

    void set_transition(const std::string &transition) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_transition, d_mixer.get(), transition.c_str());
    }

    void set_transition_s(double transition_s) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_transition_s, d_mixer.get(), transition_s);
    }

    void set_inset(int inset) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_inset, d_mixer.get(), inset);
    }

    void set_key(int key) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_key, d_mixer.get(), key);
    }

    void set_black(bool black) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_mixer_set_black(d_mixer.get(), black);
    }

    void take() override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        sc_mixer_take(d_mixer.get());
    }

    void set_requests(const std::vector<int> &requests) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_requests, d_mixer.get(), requests.data(), requests.size());
    }

    void request(int input) override { set_request(input, true); }
    void release(int input) override { set_request(input, false); }

private:
    void set_request(int input, bool requested)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        attempt(*this, sc_mixer_set_request, d_mixer.get(), input, requested);
    }

    void compose(const sc_frame_set &set, sc_run *frames) override
    {
        sc_mixer_mix(d_mixer.get(), &set, &frames[0], &frames[1]);
        const pmt::pmt_t tally = tally_message(sc_mixer_tally(d_mixer.get()));
        if (!pmt::equal(tally, d_last_tally))
            message_port_pub(d_tally_port, tally);
        d_last_tally = tally;
    }

    static pmt::pmt_t tally_message(const sc_tally &tally)
    {
        std::vector<int32_t> on_air;
        for (int input = 0; input < SC_MAX_SOURCES; input++)
            if (tally.on_air >> input & 1)
                on_air.push_back(input);
        pmt::pmt_t message = pmt::make_dict();
        message = pmt::dict_add(message, pmt::mp("programme"), pmt::mp(tally.programme));
        message = pmt::dict_add(message, pmt::mp("preview"), pmt::mp(tally.preview));
        return pmt::dict_add(message, pmt::mp("on_air"),
                             pmt::init_s32vector(on_air.size(), on_air));
    }

    const pmt::pmt_t d_tally_port = pmt::mp("tally");
    pmt::pmt_t d_last_tally = pmt::PMT_NIL;
    owned<sc_mixer> d_mixer;
    controls d_controls{*this};
};

vision_mixer::sptr vision_mixer::make(int inputs, int width, int height, double frame_rate,
                                      double aspect, bool live, int programme, int preview,
                                      const std::string &transition, double transition_s, int inset,
                                      int key, bool black, const std::vector<int> &requests)
{
    const sc_framestore_options options{{width, height, aspect}, frame_rate, live};
    auto core = create(sc_mixer_create, sc_mixer_destroy, inputs, options.raster);
    require(sc_mixer_set_programme, core.get(), programme);
    require(sc_mixer_set_preview, core.get(), preview);
    require(sc_mixer_set_transition, core.get(), transition.c_str());
    require(sc_mixer_set_transition_s, core.get(), transition_s);
    require(sc_mixer_set_inset, core.get(), inset);
    require(sc_mixer_set_key, core.get(), key);
    require(sc_mixer_set_requests, core.get(), requests.data(), requests.size());
    sc_mixer_set_black(core.get(), black);
    return gnuradio::make_block_sptr<vision_mixer_impl>(std::move(core), inputs, options);
}

} // namespace gr::sstvconv
