#pragma once

#include <string>
#include <vector>

#include "core/base/finding.hpp"
#include "core/graph/partition.hpp"
#include "core/model/curves/spline_basis.hpp"

namespace blockggm {

/// The name of the part of the domain that splines `first`, ..., `last` stand for: 1018.2-1089.5.
std::string band_name(const SplineBasis& basis, int first, int last);

/// Consecutive groups of splines, renamed by their bands.
Partition named_by_bands(const Partition& consecutive, const SplineBasis& basis);

/// Groups the splines by the interval that holds their centre. An interval is FROM-TO, FROM:TO or
/// FROM..TO, in either direction and optionally after NAME=. Intervals with one name make one
/// group, and so does each stretch that none covers. Throws Refusal if intervals overlap or
/// one holds no spline.
Partition partition_by_intervals(const std::vector<std::string>& intervals,
                                 const SplineBasis& basis, Findings& findings);

/// For each block, whether a fixed graph has it. `matrix` is symmetric, and over the splines or the
/// groups. Throws Refusal if it is neither, or has anything but 0 and 1.
std::vector<double> fixed_blocks(const Matrix& matrix, const Partition& partition);

}  // namespace blockggm
