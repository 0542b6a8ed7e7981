#pragma once

#include "core/graph/graph.hpp"

namespace blockggm {

/// The distribution with density ∝ |K|^((b−2)/2) exp(−tr(K D)/2) on the positive definite matrices
/// that are zero off the graph.
struct GWishart {
  Graph graph;
  double shape = 3;      ///< b.
  Matrix inverse_scale;  ///< D.

  void transfer(Archive& archive) {
    archive("graph", graph)("shape", shape)("inverse_scale", inverse_scale);
  }
};

/// Throws Refusal unless b > 2 and D is a symmetric positive definite matrix of this size.
void validate_gwishart(double shape, const Matrix& inverse_scale, int size);

}  // namespace blockggm
