// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/atv_demodulator.h>
#include <gr-sstvconv/composite_decoder.h>
#include <gr-sstvconv/sync_generator.h>
#include <gr-sstvconv/video_amplifier.h>

using namespace gr::sstvconv;

static const binding_group tv_receive([](py::module &module) {
    block_class<composite_decoder>(module, "composite_decoder",
                                   "Decodes composite video of any standard into frames.")
        .def(py::init(&composite_decoder::make), py::arg("standard") = "auto",
             py::arg("sample_rate") = 16e6, py::arg("agc") = true, py::arg("denoise") = true,
             py::arg("quality") = "fast")
        .def("set_agc", &composite_decoder::set_agc, py::arg("agc"))
        .def("set_denoise", &composite_decoder::set_denoise, py::arg("denoise"))
        .def("set_quality", &composite_decoder::set_quality, py::arg("quality"));

    block_class<atv_demodulator>(module, "atv_demodulator",
                                 "Demodulates AM or FM television into composite video and sound.")
        .def(py::init(&atv_demodulator::make), py::arg("standard") = "pal",
             py::arg("sample_rate") = 16e6, py::arg("modulation") = "am",
             py::arg("system") = "auto", py::arg("deviation_hz") = 4e6,
             py::arg("polarity") = "positive", py::arg("emphasis") = true,
             py::arg("sound_hz") = 6e6, py::arg("audio_rate") = 48000.0,
             py::arg("interpolation") = 1)
        .def("set_deviation_hz", &atv_demodulator::set_deviation_hz, py::arg("deviation_hz"))
        .def("set_polarity", &atv_demodulator::set_polarity, py::arg("polarity"))
        .def("set_emphasis", &atv_demodulator::set_emphasis, py::arg("emphasis"));

    block_class<sync_generator>(module, "sync_generator",
                                "Makes sync pulses and black-and-burst, free-running or locked.")
        .def(py::init(&sync_generator::make), py::arg("standard") = "pal",
             py::arg("sample_rate") = 16e6,
             py::arg("outputs") = std::vector<std::string>{"black-and-burst"},
             py::arg("genlock") = false);

    block_class<video_amplifier>(module, "video_amplifier",
                                 "Clamps and amplifies composite video, and fades it to black.")
        .def(py::init(&video_amplifier::make), py::arg("sample_rate") = 16e6, py::arg("gain") = 1.0,
             py::arg("fade") = 0.0, py::arg("clamp") = true)
        .def("set_gain", &video_amplifier::set_gain, py::arg("gain"))
        .def("set_fade", &video_amplifier::set_fade, py::arg("fade"))
        .def("set_clamp", &video_amplifier::set_clamp, py::arg("clamp"));
});
