#pragma once

#include <cstdint>

#include "core/base/matrix.hpp"

namespace blockggm {

/// A proposal to flip `block`, chosen without regard to the state of the chain.
struct FlipAttempt {
  int block = 0;
  bool was_present = false;
  double acceptance = 0;  ///< An unbiased estimate of the probability that it was accepted.
};

/// The attempts of a sweep that offers every edge a flip from both of its ends. Entry (k, j) is for
/// the edge between k and j, at the visit to column j.
struct EdgeAttempts {
  Eigen::Matrix<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic> was_present;
  /// An unbiased estimate of the change that the visit's moves make in the edge's indicator.
  Matrix drift;

  /// Calls `visit` with each FlipAttempt, in the order of the blocks.
  template <class Visit>
  void for_each(Visit visit) const {
    int block = 0;
    const auto report = [&](Eigen::Index k, Eigen::Index j) {
      visit(FlipAttempt{block, was_present(k, j) != 0, (1 - 2 * was_present(k, j)) * drift(k, j)});
    };
    for (Eigen::Index i = 0; i < drift.rows(); ++i) {
      for (Eigen::Index j = i + 1; j < drift.rows(); ++j, ++block) {
        report(j, i);
        report(i, j);
      }
    }
  }
};

}  // namespace blockggm
