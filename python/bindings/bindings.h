// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <vector>

namespace py = pybind11;

/// The Python class of a block.
template <class Block>
using block_class = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

/// A file of bindings adds itself to the module by defining one of these.
struct binding_group {
    using binder = void (*)(py::module &);

    explicit binding_group(binder bind) { all().push_back(bind); }

    static std::vector<binder> &all()
    {
        static std::vector<binder> binders;
        return binders;
    }
};
