#include "io/hdf5/labelled.hpp"

#include <algorithm>
#include <cmath>

namespace blockggm::hdf5 {
namespace {

Dataset write_axis_marks(const Group& group, const Axis& axis) {
  constexpr std::int64_t kLargestMark = 16;
  const Storage storage =
      axis.size() * kLargestMark <= kMostCompactBytes ? Storage::kCompact : Storage::kPlain;
  if (!axis.labels.empty()) return group.write(axis.name, axis.labels, storage);
  const auto is_whole = [](double value) {
    return value == std::floor(value) && std::abs(value) < 0x1p53;
  };
  if (!std::all_of(axis.values.begin(), axis.values.end(), is_whole)) {
    return group.write(axis.name, axis.values, storage);
  }
  return group.write(axis.name, std::vector<std::int64_t>(axis.values.begin(), axis.values.end()),
                     storage);
}

}  // namespace

void ArrayBundle::set(std::string name, Attribute value) {
  names_.push_back(std::move(name));
  attributes_.push_back(std::move(value));
}

ArrayBundle& ArrayBundle::add(std::string name, const std::vector<Axis>& axes, Values values,
                              Storage large) {
  Array& array = arrays_.emplace_back(Array{std::move(name), {}, std::move(values), large});
  for (const Axis& axis : axes) {
    auto known = std::ranges::find(axes_, axis.name, &Axis::name);
    if (known == axes_.end()) known = axes_.insert(known, axis);
    array.axes.push_back(static_cast<int>(known - axes_.begin()));
  }
  return *this;
}

void ArrayBundle::write_to(const Group& group) const {
  for (int k = 0; k < count(names_); ++k) {
    const Attribute& value = attributes_[k];
    if (const auto* whole = std::get_if<std::int64_t>(&value)) group.set_integer(names_[k], *whole);
    if (const auto* real = std::get_if<double>(&value)) group.set_real(names_[k], *real);
    if (const auto* text = std::get_if<std::string>(&value)) group.set_text(names_[k], *text);
  }
  std::vector<Dataset> scales, arrays;
  std::vector<std::vector<int>> axes;
  for (const Array& array : arrays_) {
    Shape shape;
    std::int64_t size = 1;
    for (const int axis : axes.emplace_back(array.axes)) {
      if (axis == count(scales))
        scales.emplace_back(write_axis_marks(group, axes_[axis])).make_scale(axes_[axis].name);
      size *= shape.emplace_back(axes_[axis].size());
    }
    const auto write = [&]<class T>(const std::vector<T>& values) {
      const bool is_small = size * std::int64_t{sizeof(T)} <= kMostCompactBytes;
      arrays.push_back(
          group.create<T>(array.name, shape, is_small ? Storage::kCompact : array.large));
      if (!values.empty()) arrays.back().write(values);
    };
    std::visit(write, array.values);
  }
  Dataset::attach_scales(arrays, axes, scales);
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
