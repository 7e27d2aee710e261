// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/recording_source.h>

using namespace gr::sstvconv;

static const binding_group recordings([](py::module &module) {
    block_class<recording_source>(module, "recording_source",
                                  "Plays any sound file at the flowgraph's sample rate.")
        .def(py::init(&recording_source::make), py::arg("path"), py::arg("sample_rate") = 48000.0,
             py::arg("repeat") = false, py::arg("live") = false)
        .def("set_path", &recording_source::set_path, py::arg("path"));
});
