#include "core/base/labelled_array.hpp"

#include <numeric>

namespace blockggm {

Axis numbered_axis(const std::string& name, std::int64_t size) {
  Axis axis{name, {}, std::vector<double>(size)};
  std::iota(axis.values.begin(), axis.values.end(), 0.0);
  return axis;
}

std::vector<Axis> square_axes(const std::string& name, const std::vector<std::string>& labels) {
  return {{name, labels, {}}, {name + "_2", labels, {}}};
}

LabelledArray labelled(std::string name, std::vector<Axis> axes, const Matrix& values) {
  const Matrix by_rows = values.transpose();
  return {std::move(name), std::move(axes), {by_rows.data(), by_rows.data() + by_rows.size()}};
}

Axis variable_axis(const std::vector<std::string>& variables) {
  return {"variable", variables, {}};
}

}  // namespace blockggm
