#pragma once

#include "core/base/matrix.hpp"
#include "core/graph/graph.hpp"
#include "core/request/argument.hpp"

// Square matrices as users give them. Everything throws Refusal, naming the matrix.

namespace blockggm {

struct LabelledMatrix {
  std::string source;  ///< What messages call it.
  Matrix values;
  std::vector<std::string> columns{};  ///< Their names, or none.
  std::vector<std::string> rows{};

  /// Its columns' names, or else its rows', or else x1, x2, ...
  std::vector<std::string> names() const;
  /// The mean of it and its transpose, which may differ only by rounding.
  Matrix symmetric() const;
  /// The same with a row and a column for each of `wanted`, which are of a kind such as "group".
  /// It is put in their order if it names them all, and taken by position if it names none.
  Matrix over(const std::vector<std::string>& wanted, const std::string& kind,
              Findings& findings) const;
  /// It must have only zeros and ones, and be symmetric or have just one triangle.
  Graph graph() const;
};

/// From a matrix, or a list of its rows.
LabelledMatrix matrix_in(const Argument& given);

}  // namespace blockggm
