// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/sstv_modulator.h>

using namespace gr::sstvconv;

static const binding_group transmit([](py::module &module) {
    block_class<sstv_modulator>(module, "sstv_modulator", "Sends pictures as slow-scan audio.")
        .def(py::init(&sstv_modulator::make), py::arg("sample_rate") = 48000.0,
             py::arg("mode") = "martin1", py::arg("level") = 0.7, py::arg("station_id") = "",
             py::arg("keying_tones") = false, py::arg("repeats") = 1, py::arg("fit") = "crop",
             py::arg("full_range") = false, py::arg("analytic") = false, py::arg("transmit") = true,
             py::arg("morse_id") = "", py::arg("resend") = false)
        .def("set_mode", &sstv_modulator::set_mode, py::arg("mode"))
        .def("set_level", &sstv_modulator::set_level, py::arg("level"))
        .def("set_station_id", &sstv_modulator::set_station_id, py::arg("station_id"))
        .def("set_transmit", &sstv_modulator::set_transmit, py::arg("transmit"))
        .def("set_morse_id", &sstv_modulator::set_morse_id, py::arg("morse_id"))
        .def("send_again", &sstv_modulator::send_again);
});
