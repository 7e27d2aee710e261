// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/phosphor.h>
#include <gr-sstvconv/sampling_camera.h>
#include <gr-sstvconv/scan_converter.h>

using namespace gr::sstvconv;

static const binding_group equipment([](py::module &module) {
    block_class<scan_converter>(module, "scan_converter", "The Robot 400 scan converter.")
        .def(py::init(&scan_converter::make), py::arg("sample_rate") = 48000.0,
             py::arg("mains_hz") = 60, py::arg("memory_input") = "receiver",
             py::arg("hold") = false, py::arg("display") = "memory",
             py::arg("transmit_select") = "voice", py::arg("level") = 0.7,
             py::arg("receive_brightness") = 0.0, py::arg("receive_contrast") = 1.0,
             py::arg("snatch_brightness") = 0.0, py::arg("snatch_contrast") = 1.0,
             py::arg("width") = 1.0, py::arg("memory_pixels") = 128, py::arg("memory_lines") = 128,
             py::arg("memory_bits") = 4)
        .def("snatch", &scan_converter::snatch)
        .def("set_memory_input", &scan_converter::set_memory_input, py::arg("memory_input"))
        .def("set_hold", &scan_converter::set_hold, py::arg("hold"))
        .def("set_display", &scan_converter::set_display, py::arg("display"))
        .def("set_transmit_select", &scan_converter::set_transmit_select,
             py::arg("transmit_select"))
        .def("set_level", &scan_converter::set_level, py::arg("level"))
        .def("set_receive_brightness", &scan_converter::set_receive_brightness,
             py::arg("receive_brightness"))
        .def("set_receive_contrast", &scan_converter::set_receive_contrast,
             py::arg("receive_contrast"))
        .def("set_snatch_brightness", &scan_converter::set_snatch_brightness,
             py::arg("snatch_brightness"))
        .def("set_snatch_contrast", &scan_converter::set_snatch_contrast,
             py::arg("snatch_contrast"))
        .def("set_width", &scan_converter::set_width, py::arg("width"))
        .def("set_memory_pixels", &scan_converter::set_memory_pixels, py::arg("memory_pixels"))
        .def("set_memory_lines", &scan_converter::set_memory_lines, py::arg("memory_lines"))
        .def("set_memory_bits", &scan_converter::set_memory_bits, py::arg("memory_bits"));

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
