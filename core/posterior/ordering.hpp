#pragma once

#include <vector>

#include "core/base/matrix.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

/// An order of the rows of a symmetric matrix that brings its large entries near the diagonal. The
/// similarity of two rows is the magnitude of their entry, or 0 if that is not finite.
///
/// These are the leaves of the average-linkage tree, in which each branch is turned toward the one
/// that it joins. The given order stays unless that cuts Σ similarity · |i − j| by a tenth, so rows
/// that have a natural order keep it. Time and memory are of order p².
std::vector<int> seriate(const Matrix& similarity);

/// The variables group by group. The groups are seriated by the mean similarity of their members,
/// and then the members of each among themselves.
std::vector<int> seriate(const Matrix& similarity, const Partition& partition);

}  // namespace blockggm
