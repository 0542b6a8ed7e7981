// Passes calls between Python and bindings/common. _core.pyi gives the forms of the arguments.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include "bindings/common/call.hpp"

namespace blockggm::bindings {
namespace {

namespace py = pybind11;
using Kind = Value::Kind;
using Names = std::vector<std::string>;

Value from_python(const py::handle& object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return Value::flag(object.cast<bool>());
  if (py::isinstance<py::float_>(object)) return Value::real(object.cast<double>());
  if (!py::isinstance<py::tuple>(object)) return Value::text(object.cast<std::string>());
  const auto parts = object.cast<py::tuple>();
  Value value = Value::list();
  value.names = parts[1].cast<Names>();
  if (parts.size() == 2) {
    for (const py::handle item : parts[0]) value.items.push_back(from_python(item));
    return value;
  }
  const auto matrix =
      parts[0].cast<py::array_t<double, py::array::c_style | py::array::forcecast>>();
  value.kind = Kind::kReal;
  value.shape = {matrix.shape(0), matrix.shape(1)};
  value.numbers.assign(matrix.data(), matrix.data() + matrix.size());
  value.column_names = parts[2].cast<Names>();
  return value;
}

py::object decoded(const std::string& text) {
  PyObject* object = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

py::object array_of(Value& value) {
  auto numbers = std::make_unique<std::vector<double>>(std::move(value.numbers));
  const py::capsule owner(numbers.get(),
                          [](void* held) { delete static_cast<std::vector<double>*>(held); });
  py::object reals = py::array_t<double>(value.shape, numbers.release()->data(), owner);
  if (value.kind == Kind::kReal) return reals;
  return reals.attr("astype")(value.kind == Kind::kFlag ? "bool" : "int64");
}

py::object to_python(Value value) {
  if (!value) return py::none();
  if (value.kind == Kind::kBytes) return py::bytes(value.texts.front());
  if (value.is_text()) return decoded(value.texts.front());
  if (value.kind != Kind::kText && !value.is_list()) {
    const py::object array = array_of(value);
    return value.shape.empty() ? array.attr("item")() : array;
  }
  py::list items;
  for (const std::string& text : value.texts) items.append(decoded(text));
  for (Value& item : value.items) items.append(to_python(std::move(item)));
  if (value.names.empty()) return std::move(items);
  py::dict named;
  for (std::size_t k = 0; k < value.names.size(); ++k) named[decoded(value.names[k])] = items[k];
  return std::move(named);
}

/// From an array, from words on what it holds instead, or from those words, codes and their labels.
/// The labels are a list for the codes 1, 2, 3, ..., or else a dict for some of the numbers.
DataColumn column_of(const py::handle& object, std::int64_t rows) {
  if (py::isinstance<py::tuple>(object)) {
    const auto parts = py::reinterpret_borrow<py::tuple>(object);
    DataColumn column = column_of(parts[1], rows);
    column.holds = parts[0].cast<std::string>();
    if (py::isinstance<py::dict>(parts[2])) {
      column.value_labels = parts[2].cast<std::map<double, std::string>>();
    } else {
      column.labels = parts[2].cast<Names>();
    }
    return column;
  }
  if (py::isinstance<py::str>(object)) return {.holds = object.cast<std::string>()};
  if (!py::isinstance<py::array>(object)) throw py::type_error("a column must be an array");
  const auto array = py::reinterpret_borrow<py::array>(object);
  if (array.ndim() != 1 || array.shape(0) != rows)
    throw py::value_error("the columns differ in length");
  const auto as = [&](DataColumn::Type type) {
    return DataColumn{type, array.data(), array.strides(0)};
  };
  if (py::isinstance<py::array_t<double>>(array)) return as(DataColumn::Type::kDouble);
  if (py::isinstance<py::array_t<float>>(array)) return as(DataColumn::Type::kFloat);
  if (py::isinstance<py::array_t<std::int64_t>>(array)) return as(DataColumn::Type::kInt64);
  if (py::isinstance<py::array_t<std::int32_t>>(array)) return as(DataColumn::Type::kInt32);
  if (py::isinstance<py::array_t<std::uint8_t>>(array)) return as(DataColumn::Type::kByte);
  throw py::type_error("a column has a type that cannot be read in place");
}

class PythonHost final : public Host {
 public:
  explicit PythonHost(py::object listener) : listener_(std::move(listener)) {}

  void check_interrupt() override {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }
  void show_progress(std::int64_t done, std::int64_t total) override {
    const py::gil_scoped_acquire gil;
    listener_.attr("show_progress")(done, total);
  }
  void warn(const Value& finding) override {
    const py::gil_scoped_acquire gil;
    listener_.attr("warn")(to_python(finding));
  }

 private:
  py::object listener_;
};

py::object run_from_python(const std::string& command, const py::tuple& arguments,
                           const py::tuple& table, const py::bytes& image,
                           const py::object& listener) {
  PythonHost host(listener);
  Call call{Language::kPython, host, command, from_python(arguments)};
  call.frame = {table[0].cast<std::int64_t>(), {}, table[2].cast<Names>(), table[3].cast<Names>()};
  call.frame.row_heading = table[4].cast<std::string>();
  for (const py::handle column : table[1])
    call.frame.columns.push_back(column_of(column, call.frame.rows));
  call.image = image;
  Value outcome;
  {
    const py::gil_scoped_release others_may_run;
    outcome = run(call);
  }
  return to_python(std::move(outcome));
}

}  // namespace
}  // namespace blockggm::bindings

PYBIND11_MODULE(_core, module) {
  module.def("run", &blockggm::bindings::run_from_python);
  module.attr("version") = BLOCKGGM_VERSION;
}
