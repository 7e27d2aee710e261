// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/phosphor.h>
#include <gr-sstvconv/sampling_camera.h>

using namespace gr::sstvconv;

static const binding_group equipment([](py::module &module) {
    block_class<phosphor>(module, "phosphor", "The long-persistence P7 tube.")
        .def(py::init(&phosphor::make), py::arg("persistence_s") = 10.0,
             py::arg("frame_rate") = 25.0, py::arg("live") = false)
        .def("set_persistence_s", &phosphor::set_persistence_s, py::arg("persistence_s"));

    block_class<sampling_camera>(module, "sampling_camera",
                                 "Fast scan to slow scan, with no memory.")
        .def(py::init(&sampling_camera::make), py::arg("sample_rate") = 48000.0,
             py::arg("mode") = "classic-60", py::arg("level") = 0.7, py::arg("shutter") = false,
             py::arg("flying_spot") = false)
        .def("set_mode", &sampling_camera::set_mode, py::arg("mode"))
        .def("set_level", &sampling_camera::set_level, py::arg("level"))
        .def("set_shutter", &sampling_camera::set_shutter, py::arg("shutter"))
        .def("set_flying_spot", &sampling_camera::set_flying_spot, py::arg("flying_spot"));
});
