// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

PYBIND11_MODULE(sstvconv_python, module)
{
    py::module::import("gnuradio.gr"); // the blocks' base classes
    for (const auto bind : binding_group::all())
        bind(module);
}
