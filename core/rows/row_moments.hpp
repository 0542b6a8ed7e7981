#pragma once

#include <cstdint>
#include <span>

#include "core/rows/scatter.hpp"

namespace blockggm {

/// The mean and centred scatter matrix of a stream of rows, in O(p²) memory. Batches are centred on
/// their own means and pooled (Chan, Golub and LeVeque 1983), so a large mean costs no accuracy.
class RowMoments {
 public:
  explicit RowMoments(int columns);

  void add(std::span<const double> row);
  std::int64_t rows() const { return rows_ + waiting_; }

  /// Zeros if there are no rows.
  Vector mean();
  /// The scatter about the mean with n − 1 degrees of freedom, or else about zero with n.
  Scatter data(bool centred);

 private:
  void pool_batch();

  std::int64_t rows_ = 0;  // Pooled so far.
  int waiting_ = 0;
  Vector origin_;   // The first row, which is taken from all.
  Matrix batch_;    // A column a row, and one to spare.
  Vector mean_;     // From the origin.
  Matrix scatter_;  // Its lower triangle.
};

}  // namespace blockggm
