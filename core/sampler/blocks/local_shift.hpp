#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/graph/block_graph.hpp"
#include "core/gwishart/precision.hpp"
#include "core/sampler/collapsed/hessian.hpp"

namespace blockggm {

/// The shift move for problems too large for a Frame. Only the entries of K among the block's two
/// groups and their neighbours follow the block, so the Hessian is small enough to factorise for
/// each proposal. With H = R Rᵀ and the block's entries last, an addition moves the entries by
/// R⁻ᵀ(0, w). The coefficients w are Normal(m, I), where m is the end of R⁻¹ · (the gradient of the
/// log density without the block). Reads its arguments only, until commit().
class LocalShift {
 public:
  /// Sets up the move for `block`, with the Hessian at `mean_covariance`. Returns false if the
  /// neighbourhood is too large or the Hessian singular, which does not depend on the block's
  /// state.
  bool prepare(const BlockGraph& graph, const Precision& posterior, const Matrix& mean_covariance,
               int block);

  /// The Gaussian approximation to log(I* with the block / I* without it).
  double foreseen_log_weight() const;

  /// As ShiftMove::propose().
  double propose(Rng& rng);
  void commit(Precision& posterior, int threads) const;

 private:
  bool list_entries(const BlockGraph& graph, int block);
  /// The w that stands for the block's present entries.
  Vector present_coefficients() const;
  /// m, from Σ on the neighbourhood.
  Vector whitened_gradient(const Eigen::Ref<const Matrix>& covariance) const;
  double log_normal_volume() const;

  const Precision* posterior_ = nullptr;
  bool adding_ = false;
  int size_ = 0;                    // The block's entries.
  std::vector<int> nodes_;          // The neighbourhood, in increasing order.
  std::vector<FreeEntry> entries_;  // By position in nodes_.
  Factorisation hessian_;
  Factorisation factorisation_;
  Matrix covariance_;
  Matrix change_;
  PaddedMatrix inverse_;
  double log_determinant_change_ = 0;
};

}  // namespace blockggm
