#pragma once

#include "core/graph/graph.hpp"
#include "core/kernel/padded_matrix.hpp"

namespace blockggm {

/// Cholesky completion (Atay-Kayis and Massam 2005, Proposition 2). Write K = L Lᵀ, with L = Φᵀ
/// lower triangular. L's diagonal and its entries on the graph are free; the others follow from
/// K's zeros.
class Completion {
 public:
  explicit Completion(const Graph& graph);

  void set_edge(int i, int j, bool present) { is_free_(i, j) = is_free_(j, i) = present ? 1 : 0; }

  /// Recomputes the entries of `factor` that are not free, in the columns from `first` on.
  void complete(PaddedMatrix& factor, int first = 0);
  /// K for the last completed factor: valid on and below the diagonal of those columns.
  const PaddedMatrix& product() const { return product_; }

 private:
  PaddedMatrix is_free_;
  PaddedMatrix product_;
};

}  // namespace blockggm
