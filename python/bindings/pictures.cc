// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/framestore.h>

using namespace gr::sstvconv;

static const binding_group pictures([](py::module &module) {
    block_class<framestore>(module, "framestore",
                            "Turns any picture stream into frames of one raster and rate.")
        .def(py::init(&framestore::make), py::arg("width") = 720, py::arg("height") = 576,
             py::arg("frame_rate") = 25.0, py::arg("aspect") = 4.0 / 3, py::arg("live") = false,
             py::arg("smooth") = true, py::arg("hold") = false)
        .def("set_hold", &framestore::set_hold, py::arg("hold"))
        .def("set_smooth", &framestore::set_smooth, py::arg("smooth"))
        .def("snatch", &framestore::snatch)
        .def("clear", &framestore::clear);
});
