#pragma once

#include <string>
#include <vector>

#include "core/base/archive.hpp"

namespace blockggm {

/// A named dimension, marked by text `labels` or else by numeric `values`.
struct Axis {
  std::string name;
  std::vector<std::string> labels;
  std::vector<double> values;

  int size() const { return labels.empty() ? count(values) : count(labels); }
  void transfer(Archive& archive) { archive("name", name)("labels", labels)("values", values); }
};

/// An array that describes itself, so that it can be stored and shown by code that does not know
/// which model made it. The last axis varies fastest; a scalar has no axes.
struct LabelledArray {
  std::string name;
  std::vector<Axis> axes;
  std::vector<double> values;

  void transfer(Archive& archive) { archive("name", name)("axes", axes)("values", values); }
};

/// The axis `name` marked 0, ..., `size` − 1.
Axis numbered_axis(const std::string& name, std::int64_t size);
/// The two axes of a square matrix, `name` and `name`_2.
std::vector<Axis> square_axes(const std::string& name, const std::vector<std::string>& labels);
Axis variable_axis(const std::vector<std::string>& variables);

/// `values` has a row for each place on the first of two axes. With one axis it is a vector.
LabelledArray labelled(std::string name, std::vector<Axis> axes, const Matrix& values);

}  // namespace blockggm
