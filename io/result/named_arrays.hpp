#pragma once

#include "core/base/finding.hpp"
#include "core/graph/partition.hpp"
#include "io/hdf5/labelled.hpp"

// What comparisons and assessments share to write their arrays and findings, and to read them back.

namespace blockggm {

/// `values` has a row for each place on the first of two axes. With one axis it is a column.
void write_reals(hdf5::ArrayWriter& writer, const std::string& name, const std::vector<Axis>& axes,
                 const Matrix& values);
/// The same for zeros and ones.
void write_flags(hdf5::ArrayWriter& writer, const std::string& name, const std::vector<Axis>& axes,
                 const Matrix& values);
/// What those wrote along `axes`. Throws InputError if the array is smaller.
Matrix read_reals(const hdf5::Group& group, const std::string& name, const std::vector<Axis>& axes);

/// From `variable_group`.
Partition read_groups(const hdf5::Group& group, int variables);

/// As `finding_level`, `finding_code` and `finding_message`, with the attribute `doubts`.
void write_findings(hdf5::ArrayWriter& writer, const Findings& findings, Wording wording);
/// Each has its remedy in its text.
Findings read_findings(const hdf5::Group& group);

}  // namespace blockggm
