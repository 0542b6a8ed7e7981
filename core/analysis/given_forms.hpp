#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/partition.hpp"

// Groups, matrices and grids from the forms in which users give them to any front end. All throw
// InputError, in which `source` names the matrix.

namespace blockggm {

/// Consecutive groups of one `size`, or else of these `sizes`.
Partition consecutive_groups(std::optional<int> size, const std::vector<int>& sizes, int variables);

/// The mean of a square matrix and its transpose, which may differ only by rounding.
Matrix symmetric_part(const Matrix& matrix, const std::string& source);

/// From a square matrix of zeros and ones, which is symmetric or has just one triangle.
Graph graph_of_cells(Matrix cells, const std::string& source);

/// The one number in a column's name, such as W_899.3 or 900nm, if it has one.
std::optional<double> number_in_name(std::string name);

}  // namespace blockggm
