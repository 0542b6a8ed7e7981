#pragma once

#include "core/analysis/arrays.hpp"
#include "io/hdf5/labelled.hpp"

// What fits, comparisons and assessments share to store their arrays and findings, and to read them
// back.

namespace blockggm {

/// The content of /summary, or of a group like it.
class NamedArrays : public hdf5::ArrayBundle {
 public:
  void add_array(LabelledArray array, ValueKind kind);
  /// `values` has a row for each place on the first of two axes. With one axis it is a column.
  void add_matrix(const std::string& name, const std::vector<Axis>& axes, const Matrix& values,
                  ValueKind kind = ValueKind::kReal) {
    add_array(labelled(name, axes, values), kind);
  }
  void add_selection(const Selection& selection);
  /// Every finding along the axis `finding`, and the doubts again along the axis `doubt`.
  void add_findings(const Findings& findings, Wording wording);
};

// These throw Refusal if the array is absent or too small.
Matrix read_reals(const hdf5::Group& group, const std::string& name, const std::vector<Axis>& axes);
std::vector<std::string> read_texts(const hdf5::Group& group, const std::string& name);
Partition read_partition(const hdf5::Group& group, const std::string& name, int variables,
                         bool is_directed = false);
Selection read_selection(const hdf5::Group& group);
/// Each has its remedy in its text.
Findings read_findings(const hdf5::Group& group);

}  // namespace blockggm
