#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/graph/graph.hpp"
#include "core/gwishart/deferred.hpp"

namespace blockggm {

/// m_ν(q) = E[(X + q)^(−1/2)] / E[X^(−1/2)] for X ~ χ²(ν + 1), by a trapezoid rule that is good to
/// about nine digits.
class Attenuation {
 public:
  explicit Attenuation(double degrees);
  double operator()(double q) const;

 private:
  std::vector<double> exponents_;
  std::vector<double> weights_;
};

/// The exchange stage for single edges of column j, where D is diagonal.
/// docs/methods/single-edges.md derives it. Column j of the auxiliary matrix W is integrated out,
/// and column k is drawn exactly given the rest, with the edge (j, k) or without. If the two have c
/// common neighbours,
///
///     I with the edge / I without = (the closed form of ConstantRatioGuess) / E[m_(b+c)(q)]
///
/// where q measures how well j's other neighbours predict what k's other neighbours say of k.
class PairExchange {
 public:
  explicit PairExchange(DeferredPrecision& auxiliary) : auxiliary_(&auxiliary) {}

  /// Takes column j out.
  void begin(int node);
  /// Draws column `other` under `graph` with the edge to j as `is_present` says, and returns log m.
  double propose(const Graph& graph, int other, bool is_present, Rng& rng);
  /// Carries W to the graph of the last proposal, which must differ from its own by that edge.
  /// Afterwards W has the prior's law but for the scale of column `other`, on which nothing here
  /// depends, and which that column's next Gibbs update restores.
  void accept(Rng& rng);
  /// Draws column j under `graph`, and puts it in.
  void end(const Graph& graph, Rng& rng);

 private:
  void list_nodes(const Graph& graph);
  void factor();
  /// Draws the noise of k's own neighbours, and returns q.
  double draw_coupling(Rng& rng);
  /// Turns the first `end` of the noise into the column's entries u, and the χ² into its γ. Returns
  /// uᵀ C u.
  double solve_column(int node, int end);

  DeferredPrecision* auxiliary_;
  int node_ = 0;
  // k, the common neighbours, k's own and j's own. The numbers are where the last two start.
  std::vector<int> nodes_;
  int of_other_ = 0;
  int of_node_ = 0;
  std::vector<std::uint8_t> marks_;  // By node. All zero between calls.
  std::vector<int> scratch_;
  PaddedMatrix other_factor_;  // Of C on k and its neighbours, with j's own as further rows.
  PaddedMatrix node_factor_;   // Of C on k and j's neighbours.
  std::vector<double> other_reciprocals_;
  std::vector<double> node_reciprocals_;
  std::vector<double> noise_;
  std::vector<double> coupling_;
  double chi_squared_ = 0;
  double q_ = 0;
  bool is_present_ = false;
  std::vector<Attenuation> attenuations_;  // By the number of common neighbours.
};

}  // namespace blockggm
