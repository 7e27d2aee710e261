// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/sstv_tuner.h>

using namespace gr::sstvconv;

static const binding_group tuner([](py::module &module) {
    block_class<sstv_tuner>(module, "sstv_tuner",
                            "Finds and follows an SSTV signal in I and Q, and gives its audio.")
        .def(py::init(&sstv_tuner::make), py::arg("sample_rate") = 48000.0,
             py::arg("audio_rate") = 48000.0, py::arg("offset_hz") = 0.0, py::arg("span_hz") = 0.0,
             py::arg("signal") = "auto", py::arg("pinned") = false, py::arg("detector") = "auto",
             py::arg("emphasis") = "auto", py::arg("deviation_hz") = 0.0,
             py::arg("access_tone_hz") = 0.0)
        .def("set_offset_hz", &sstv_tuner::set_offset_hz, py::arg("offset_hz"))
        .def("set_span_hz", &sstv_tuner::set_span_hz, py::arg("span_hz"))
        .def("set_signal", &sstv_tuner::set_signal, py::arg("signal"))
        .def("set_pinned", &sstv_tuner::set_pinned, py::arg("pinned"))
        .def("set_detector", &sstv_tuner::set_detector, py::arg("detector"))
        .def("set_emphasis", &sstv_tuner::set_emphasis, py::arg("emphasis"))
        .def("set_deviation_hz", &sstv_tuner::set_deviation_hz, py::arg("deviation_hz"))
        .def("set_access_tone_hz", &sstv_tuner::set_access_tone_hz, py::arg("access_tone_hz"))
        .def("status_text", &sstv_tuner::status_text);
});
