#pragma once

#include <optional>
#include <vector>

#include "core/base/random.hpp"
#include "core/graph/graph.hpp"
#include "core/gwishart/deferred.hpp"

namespace blockggm {

/// Flips the edge (j, k) while both of its columns move, which correlated variables need. Given the
/// rest of K, with inverse C, let u be the two columns' other entries and Γ their 2×2 Schur
/// complement. With the edge, u is Gaussian and Γ is Wishart, so they can be written as functions
/// of nearly standard normal y = (ξ, ζ) and η, which give u, Γ_kk and Γ_jk in turn. Without it,
///
///     K_jk = Γ_jk + u_jᵀ C u_k = 0
///
/// fixes η as a function η(y), and the Bayes factor against the edge is the density of K_jk at 0.
/// The move draws y as if η(y) were linear, and the exact density decides.
class PairMove {
 public:
  explicit PairMove(DeferredPrecision& precision) : precision_(&precision) {}

  /// Returns the log of an unbiased estimate of I* without the edge / I* with it, from the present
  /// y if `graph` lacks the edge and otherwise from a proposed one. Column `node` must be out, with
  /// its entries in place. Returns nothing, whatever the edge's state, if the move is hopeless.
  std::optional<double> propose(const Graph& graph, int node, int other, Rng& rng);
  /// Makes the flip. Column `node` stays out.
  void accept(Rng& rng);

 private:
  bool factor(const Graph& graph);
  /// Sets u, Γ_kk and what follows from them, from `point_`.
  void evaluate();
  /// Sets `slope_` and `level_` to those of η's tangent at `point_`.
  void linearise();
  bool find_tangent();
  void read_present_point();
  double log_weight() const;

  int size() const { return count(nodes_) - 1; }
  /// Γ_kk is proportional to the cube of this (Wilson and Hilferty 1931).
  double cube_root() const { return 1 - spread_ * spread_ + spread_ * point_.back(); }

  DeferredPrecision* precision_;
  int node_ = 0;
  bool is_adding_ = false;
  std::vector<int> nodes_;   // k, then j's neighbours, then k's.
  int of_node_ = 0;          // How many neighbours j has.
  PaddedMatrix covariance_;  // C on `nodes_`.
  PaddedMatrix factor_;      // L of the precision of u, with L⁻¹ D as a last row.
  std::vector<double> reciprocals_;
  double degrees_ = 0;  // Γ_kk · `rate_` is χ² with these.
  double rate_ = 0;
  double spread_ = 0;
  double regression_ = 0;  // E[Γ_jk] = −`regression_` · Γ_kk.

  std::vector<double> point_;  // y.
  std::vector<double> slope_;
  double level_ = 0;
  double steepness_ = 0;          // 1 + |slope|².
  std::vector<double> entries_;   // u.
  std::vector<double> gradient_;  // Of u_jᵀ C u_k.
  double schur_ = 0;              // Γ_kk.
  double deviation_ = 0;          // Of Γ_jk, given that.
  double eta_ = 0;
};

}  // namespace blockggm
