// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "blocks/pictures/picture_tap.h"

#include <gr-sstvconv/framestore.h>
#include <gr-sstvconv/picture_sink.h>
#include <gr-sstvconv/picture_source.h>
#include <gr-sstvconv/picture_to_planes.h>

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

    block_class<picture_source>(module, "picture_source",
                                "Plays a picture, a folder of pictures, a video or a camera.")
        .def(py::init(&picture_source::make), py::arg("path"), py::arg("dwell_s") = 5.0,
             py::arg("repeat") = false, py::arg("live") = false)
        .def("set_path", &picture_source::set_path, py::arg("path"))
        .def("set_dwell_s", &picture_source::set_dwell_s, py::arg("dwell_s"));

    block_class<picture_sink>(module, "picture_sink",
                              "Saves pictures as PNG or JPEG files, or a Y4M video.")
        .def(py::init(&picture_sink::make), py::arg("path"))
        .def("set_path", &picture_sink::set_path, py::arg("path"));

    block_class<picture_to_planes>(module, "picture_to_planes",
                                   "Makes Y, U and V frames for the SDL video sink.")
        .def(py::init(&picture_to_planes::make), py::arg("width") = 720, py::arg("height") = 576,
             py::arg("aspect") = 4.0 / 3);

    block_class<picture_tap>(module, "_picture_tap")
        .def(py::init(&picture_tap::make))
        .def("fetch", [](picture_tap &tap) -> py::object {
            const auto snapshot = [&tap] {
                const py::gil_scoped_release released;
                return tap.fetch();
            }();
            if (!snapshot)
                return py::none();
            return py::make_tuple(py::bytes(snapshot->rgba), snapshot->tag, snapshot->progress);
        });
});
