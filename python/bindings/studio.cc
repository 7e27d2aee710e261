// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/caption.h>
#include <gr-sstvconv/ident_sequencer.h>
#include <gr-sstvconv/pattern_generator.h>
#include <gr-sstvconv/picture_effects.h>
#include <gr-sstvconv/teletext_generator.h>
#include <gr-sstvconv/vision_mixer.h>

using namespace gr::sstvconv;

static const binding_group generators([](py::module &module) {
    block_class<pattern_generator>(module, "pattern_generator",
                                   "Draws a test pattern or the test card, at any raster.")
        .def(py::init(&pattern_generator::make), py::arg("pattern") = "test-card",
             py::arg("width") = 720, py::arg("height") = 576, py::arg("frame_rate") = 25.0,
             py::arg("aspect") = 4.0 / 3, py::arg("live") = false, py::arg("frames") = 0,
             py::arg("callsign") = "", py::arg("line1") = "", py::arg("line2") = "",
             py::arg("logo") = "", py::arg("photograph") = "")
        .def("set_pattern", &pattern_generator::set_pattern, py::arg("pattern"))
        .def("set_callsign", &pattern_generator::set_callsign, py::arg("callsign"))
        .def("set_line1", &pattern_generator::set_line1, py::arg("line1"))
        .def("set_line2", &pattern_generator::set_line2, py::arg("line2"))
        .def("set_logo", &pattern_generator::set_logo, py::arg("logo"))
        .def("set_photograph", &pattern_generator::set_photograph, py::arg("photograph"));

    block_class<teletext_generator>(module, "teletext_generator",
                                    "Shows teletext pages as the SAA5050 does.")
        .def(py::init(&teletext_generator::make), py::arg("path") = "", py::arg("width") = 720,
             py::arg("height") = 576, py::arg("frame_rate") = 25.0, py::arg("aspect") = 4.0 / 3,
             py::arg("live") = false, py::arg("frames") = 0, py::arg("text") = "",
             py::arg("display") = "page", py::arg("reveal") = false)
        .def("set_path", &teletext_generator::set_path, py::arg("path"))
        .def("set_text", &teletext_generator::set_text, py::arg("text"))
        .def("set_display", &teletext_generator::set_display, py::arg("display"))
        .def("set_reveal", &teletext_generator::set_reveal, py::arg("reveal"));
});

static const binding_group editors([](py::module &module) {
    block_class<caption>(module, "caption", "Puts text in any script on pictures of any size.")
        .def(py::init(&caption::make), py::arg("text") = "", py::arg("position") = "bottom",
             py::arg("style") = "box", py::arg("size") = 0.14, py::arg("colour") = "white",
             py::arg("utc") = "off", py::arg("font") = "")
        .def("set_text", &caption::set_text, py::arg("text"))
        .def("set_position", &caption::set_position, py::arg("position"))
        .def("set_style", &caption::set_style, py::arg("style"))
        .def("set_size", &caption::set_size, py::arg("size"))
        .def("set_colour", &caption::set_colour, py::arg("colour"))
        .def("set_utc", &caption::set_utc, py::arg("utc"));

    block_class<picture_effects>(module, "picture_effects",
                                 "Freezes, mirrors, zooms, warps and coarsens pictures.")
        .def(py::init(&picture_effects::make), py::arg("freeze") = false,
             py::arg("mirror") = "none", py::arg("zoom") = 1.0, py::arg("warp") = 0.0,
             py::arg("mosaic") = 1, py::arg("levels") = 256, py::arg("negative") = false)
        .def("set_freeze", &picture_effects::set_freeze, py::arg("freeze"))
        .def("set_mirror", &picture_effects::set_mirror, py::arg("mirror"))
        .def("set_zoom", &picture_effects::set_zoom, py::arg("zoom"))
        .def("set_warp", &picture_effects::set_warp, py::arg("warp"))
        .def("set_mosaic", &picture_effects::set_mosaic, py::arg("mosaic"))
        .def("set_levels", &picture_effects::set_levels, py::arg("levels"))
        .def("set_negative", &picture_effects::set_negative, py::arg("negative"));
});

static const binding_group switchers([](py::module &module) {
    block_class<vision_mixer>(module, "vision_mixer", "Chooses among up to eight picture streams.")
        .def(py::init(&vision_mixer::make), py::arg("inputs") = 2, py::arg("width") = 720,
             py::arg("height") = 576, py::arg("frame_rate") = 25.0, py::arg("aspect") = 4.0 / 3,
             py::arg("live") = false, py::arg("programme") = 0, py::arg("preview") = 0,
             py::arg("transition") = "cut", py::arg("transition_s") = 1.0, py::arg("inset") = -1,
             py::arg("key") = -1, py::arg("black") = false,
             py::arg("requests") = std::vector<int>())
        .def("set_programme", &vision_mixer::set_programme, py::arg("programme"))
        .def("set_preview", &vision_mixer::set_preview, py::arg("preview"))
        .def("set_transition", &vision_mixer::set_transition, py::arg("transition"))
        .def("set_transition_s", &vision_mixer::set_transition_s, py::arg("transition_s"))
        .def("set_inset", &vision_mixer::set_inset, py::arg("inset"))
        .def("set_key", &vision_mixer::set_key, py::arg("key"))
        .def("set_black", &vision_mixer::set_black, py::arg("black"))
        .def("set_requests", &vision_mixer::set_requests, py::arg("requests"))
        .def("take", &vision_mixer::take)
        .def("request", &vision_mixer::request, py::arg("input"))
        .def("release", &vision_mixer::release, py::arg("input"));

    block_class<ident_sequencer>(module, "ident_sequencer",
                                 "Passes a repeater's programme, or steps through its cards.")
        .def(py::init(&ident_sequencer::make), py::arg("cards") = 2, py::arg("width") = 720,
             py::arg("height") = 576, py::arg("frame_rate") = 25.0, py::arg("aspect") = 4.0 / 3,
             py::arg("live") = false, py::arg("mode") = "auto", py::arg("dwell_s") = 5.0,
             py::arg("interval_s") = 0.0)
        .def("set_mode", &ident_sequencer::set_mode, py::arg("mode"))
        .def("set_dwell_s", &ident_sequencer::set_dwell_s, py::arg("dwell_s"))
        .def("set_interval_s", &ident_sequencer::set_interval_s, py::arg("interval_s"))
        .def("identify", &ident_sequencer::identify);
});
