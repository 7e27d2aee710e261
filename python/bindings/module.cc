// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include "signals.h"

#include "blocks/support/notices.h"

void join_program(const std::shared_ptr<gr::block> &block)
{
    stop_before_fatal_signals(block);
    if (py::module::import("sys").attr("modules").contains("PyQt5.QtWidgets"))
        py::module::import("gnuradio.sstvconv._notices").attr("courier")();
}

PYBIND11_MODULE(sstvconv_python, module)
{
    py::module::import("gnuradio.gr"); // the blocks' base classes
    for (const auto bind : binding_group::all())
        bind(module);
    module.def("_take_notices", [] {
        py::list notices;
        for (const auto &notice : gr::sstvconv::take_notices())
            notices.append(py::make_tuple(notice.block, py::bytes(notice.text)));
        return notices;
    });
}
