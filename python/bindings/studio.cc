// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/pattern_generator.h>

using namespace gr::sstvconv;

static const binding_group generators([](py::module &module) {
    block_class<pattern_generator>(module, "pattern_generator",
                                   "Draws a test pattern or the test card, at any raster.")
        .def(py::init(&pattern_generator::make), py::arg("pattern") = "test-card",
             py::arg("width") = 720, py::arg("height") = 576, py::arg("frame_rate") = 25.0,
             py::arg("aspect") = 4.0 / 3, py::arg("live") = false, py::arg("frames") = 0,
             py::arg("callsign") = "", py::arg("line1") = "", py::arg("line2") = "",
             py::arg("logo") = "")
        .def("set_pattern", &pattern_generator::set_pattern, py::arg("pattern"))
        .def("set_callsign", &pattern_generator::set_callsign, py::arg("callsign"))
        .def("set_line1", &pattern_generator::set_line1, py::arg("line1"))
        .def("set_line2", &pattern_generator::set_line2, py::arg("line2"))
        .def("set_logo", &pattern_generator::set_logo, py::arg("logo"));
});
