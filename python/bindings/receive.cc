// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr-sstvconv/discriminator.h>
#include <gr-sstvconv/line_sampler.h>
#include <gr-sstvconv/sstv_receiver.h>
#include <gr-sstvconv/sync_separator.h>

using namespace gr::sstvconv;

template <class Block>
static void add_picture_setters(block_class<Block> &block)
{
    block.def("set_restore", &Block::set_restore, py::arg("restore"))
        .def("set_combine", &Block::set_combine, py::arg("combine"))
        .def("set_full_range", &Block::set_full_range, py::arg("full_range"))
        .def("set_studio_range", &Block::set_studio_range, py::arg("studio_range"));
}

static const binding_group receive([](py::module &module) {
    add_picture_setters(
        block_class<sstv_receiver>(module, "sstv_receiver", "Turns slow-scan audio into pictures.")
            .def(py::init(&sstv_receiver::make), py::arg("sample_rate") = 48000.0,
                 py::arg("mode") = "auto", py::arg("restore") = true, py::arg("combine") = false,
                 py::arg("full_range") = false, py::arg("plain") = false,
                 py::arg("studio_range") = false)
            .def("set_mode", &sstv_receiver::set_mode, py::arg("mode")));

    block_class<discriminator>(module, "discriminator",
                               "Turns audio into frequency and envelope, at 8000 items a second.")
        .def(py::init(&discriminator::make), py::arg("sample_rate") = 48000.0,
             py::arg("plain") = false);

    block_class<sync_separator>(module, "sync_separator",
                                "Tags the pictures and lines in a discriminator's output.")
        .def(py::init(&sync_separator::make), py::arg("mode") = "auto", py::arg("plain") = false)
        .def("set_mode", &sync_separator::set_mode, py::arg("mode"));

    add_picture_setters(block_class<line_sampler>(module, "line_sampler",
                                                  "Turns a sync separator's output into pictures.")
                            .def(py::init(&line_sampler::make), py::arg("restore") = true,
                                 py::arg("combine") = false, py::arg("full_range") = false,
                                 py::arg("plain") = false, py::arg("studio_range") = false));
});
