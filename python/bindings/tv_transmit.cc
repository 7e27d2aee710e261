// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/atv_modulator.h>
#include <gr-sstvconv/composite_encoder.h>

using namespace gr::sstvconv;

static const binding_group tv_transmit([](py::module &module) {
    block_class<composite_encoder>(module, "composite_encoder",
                                   "Makes a frame of composite video from each finished picture.")
        .def(py::init(&composite_encoder::make), py::arg("standard") = "pal",
             py::arg("sample_rate") = 16e6);

    block_class<atv_modulator>(module, "atv_modulator",
                               "Puts composite video and its sound on a carrier, in AM or FM.")
        .def(py::init(&atv_modulator::make), py::arg("standard") = "pal",
             py::arg("sample_rate") = 16e6, py::arg("modulation") = "am",
             py::arg("system") = "auto", py::arg("deviation_hz") = 4e6,
             py::arg("polarity") = "positive", py::arg("emphasis") = true,
             py::arg("sound_hz") = 6e6, py::arg("audio_rate") = 48000.0, py::arg("live") = false)
        .def("set_deviation_hz", &atv_modulator::set_deviation_hz, py::arg("deviation_hz"))
        .def("set_polarity", &atv_modulator::set_polarity, py::arg("polarity"))
        .def("set_emphasis", &atv_modulator::set_emphasis, py::arg("emphasis"));
});
