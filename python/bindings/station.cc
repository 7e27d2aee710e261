// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "blocks/station/station_core.h"

using namespace gr::sstvconv;

static const binding_group station_group([](py::module &parent) {
    using station::mode, station::still, station::transmission;
    py::module module = parent.def_submodule("_station_core");

    py::class_<still>(module, "Still")
        .def(py::init<std::string, int, int, double>())
        .def_property_readonly("rgba", [](const still &self) { return py::bytes(self.rgba); })
        .def_readonly("width", &still::width)
        .def_readonly("height", &still::height)
        .def_readonly("aspect", &still::aspect);

    py::class_<mode>(module, "Mode")
        .def_readonly("name", &mode::name)
        .def_readonly("width", &mode::width)
        .def_readonly("height", &mode::height)
        .def_readonly("aspect", &mode::aspect)
        .def_readonly("colour", &mode::colour)
        .def_readonly("seconds", &mode::seconds);

    py::class_<transmission>(module, "Transmission")
        .def_static("of_picture", &transmission::of_picture)
        .def_static("of_tone", &transmission::of_tone)
        .def("seconds", &transmission::seconds)
        .def("stop", &transmission::stop)
        .def("read", [](transmission &self, double level, size_t count) {
            std::vector<float> samples(count);
            count = self.read(level, samples.data(), count);
            return py::bytes(reinterpret_cast<const char *>(samples.data()), count * sizeof(float));
        });

    module.def("modes", &station::modes);
    module.def("load_still", &station::load_still, py::call_guard<py::gil_scoped_release>());
    module.def("draw_test_card", &station::draw_test_card);
});
