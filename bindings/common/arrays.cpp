#include "bindings/common/arrays.hpp"

#include <algorithm>
#include <cmath>

#include "io/hdf5/labelled.hpp"

namespace blockggm::bindings {
namespace {

Value marks_of(Axis axis) {
  if (!axis.labels.empty()) return Value::of(std::move(axis.labels));
  const bool are_whole = std::ranges::all_of(
      axis.values, [](double mark) { return mark == std::floor(mark) && std::abs(mark) < 0x1p53; });
  return Value::of(std::move(axis.values), are_whole ? Value::Kind::kWhole : Value::Kind::kReal);
}

}  // namespace

Value array_value(LabelledArray array, Value::Kind kind) {
  Value values{kind, {}, std::move(array.values)};
  Value axes = Value::list();
  for (Axis& axis : array.axes) {
    values.shape.push_back(axis.size());
    const std::string name =
        axis.name.empty() ? "axis_" + std::to_string(values.shape.size()) : axis.name;
    axes.set(name, marks_of(std::move(axis)));
  }
  Value both = Value::list();
  both.set("values", std::move(values)).set("axes", std::move(axes));
  return both;
}

Value stored_array(const hdf5::Group& group, const std::string& name) {
  const hdf5::Dataset dataset = group.dataset(name);
  const hdf5::Type type = dataset.type();
  if (type == hdf5::Type::kText) {
    Value both = Value::list();
    both.set("values", Value::of(dataset.read<std::string>())).set("axes", Value::list());
    return both;
  }
  return array_value(hdf5::read_labelled(group, name),
                     type == hdf5::Type::kReal ? Value::Kind::kReal : Value::Kind::kWhole);
}

}  // namespace blockggm::bindings
