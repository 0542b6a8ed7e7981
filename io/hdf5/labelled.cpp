#include "io/hdf5/labelled.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace blockggm::hdf5 {
namespace {

Dataset write_axis_marks(const Group& group, const Axis& axis) {
  if (!axis.labels.empty()) return group.write(axis.name, axis.labels);
  const auto is_whole = [](double value) {
    return value == std::floor(value) && std::abs(value) < 0x1p53;
  };
  if (!std::all_of(axis.values.begin(), axis.values.end(), is_whole)) {
    return group.write(axis.name, axis.values);
  }
  return group.write(axis.name, std::vector<std::int64_t>(axis.values.begin(), axis.values.end()));
}

}  // namespace

void ArrayWriter::define(const Axis& axis) {
  if (const auto known = scales_.find(axis.name); known != scales_.end()) {
    if (known->second.shape().front() == axis.size()) return;
    throw std::logic_error("the axis " + axis.name + " has two lengths");
  }
  const Dataset scale = write_axis_marks(group_, axis);
  scale.make_scale(axis.name);
  scales_.emplace(axis.name, scale);
}

LabelledArray read_labelled(const Group& group, const std::string& name) {
  const Dataset dataset = group.dataset(name);
  LabelledArray array{name, {}, dataset.read<double>()};
  for (const std::int64_t length : dataset.shape()) {
    const std::string path = dataset.scale_path(count(array.axes));
    Axis& axis = array.axes.emplace_back(numbered_axis(path.substr(path.rfind('/') + 1), length));
    if (path.empty()) continue;
    const Dataset scale = group.dataset(path);
    if (scale.type() == Type::kText) {
      axis.labels = scale.read<std::string>({0}, {length});
      axis.values.clear();
    } else {
      axis.values = scale.read<double>({0}, {length});
    }
  }
  return array;
}

}  // namespace blockggm::hdf5
