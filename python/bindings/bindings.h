// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <type_traits>
#include <utility>
#include <vector>

namespace py = pybind11;

/// Has a new block stopped before a signal ends the program, and its complaints shown in the
/// program's window, if there is one.
void join_program(const std::shared_ptr<gr::block> &block);

/// The Python class of a block. Its make() and its methods run without the GIL: they may wait for
/// a file or for the block's lock, and whatever would end that wait may be written in Python.
///
/// A lambda keeps the GIL, since it may handle Python objects. It calls the block inside a
/// py::gil_scoped_release of its own.
template <class Block>
class block_class : public py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>
{
    using base = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

public:
    using base::base;

    template <class Method, class... Extra>
    block_class &def(const char *name, Method method, const Extra &...extra)
    {
        if constexpr (std::is_member_function_pointer_v<Method>)
            base::def(name, method, extra..., py::call_guard<py::gil_scoped_release>());
        else
            base::def(name, std::move(method), extra...);
        return *this;
    }

    /// Takes py::init(&Block::make).
    template <class Init, class... Extra, class = decltype(Init::class_factory)>
    block_class &def(const Init &init, const Extra &...extra)
    {
        base::def(py::init(constructor(init.class_factory)), extra...);
        return *this;
    }

private:
    /// A call guard would also cover the making of the Python object, which needs the GIL.
    template <class... Arguments>
    static auto constructor(std::shared_ptr<Block> (*make)(Arguments...))
    {
        return [make](Arguments... arguments) {
            std::shared_ptr<Block> block;
            {
                const py::gil_scoped_release released;
                block = make(arguments...);
            }
            join_program(block);
            return block;
        };
    }
};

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
