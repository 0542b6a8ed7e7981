#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/graph/block_graph.hpp"
#include "core/gwishart/completion.hpp"
#include "core/kernel/dense.hpp"

namespace blockggm {

/// The reversible jump of BDRJ, on the free elements of Φ in K = ΦᵀΦ. To add a block, its elements
/// are drawn around their present values with standard deviation σ_g; to remove one they are
/// dropped. Every other free element stays, so |K| does too.
class CholeskyJump {
 public:
  explicit CholeskyJump(const BlockGraph& graph);

  /// Tells the jump that the chain's graph now has, or lacks, `block`.
  void set_block(int block, bool present);

  /// Moves `precision`, a matrix under the chain's graph except that `block` is `present`, to the
  /// graph with that block flipped. Returns the log of the unnormalised G-Wishart density ratio
  /// times the Jacobian over the proposal density: −∞ or NaN if the completion overflows.
  double jump(const Matrix& precision, const Matrix& inverse_scale, int block, bool present,
              double scale, Rng& rng);

  /// Overwrites the matrix given to the last jump() with its result.
  void write_result(Matrix& precision) const;

 private:
  const BlockGraph* graph_;
  Completion completion_;
  Factorisation factorisation_;
  std::vector<double> old_values_;
  int first_changed_ = 0;
};

}  // namespace blockggm
