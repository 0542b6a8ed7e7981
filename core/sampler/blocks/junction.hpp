#pragma once

#include <optional>

#include "core/graph/block_graph.hpp"
#include "core/gwishart/cliques.hpp"

namespace blockggm {

/// A block around which the graph is decomposable both with it and without, whatever it is
/// elsewhere. Its flip then has closed-form ratios of constants, for the posterior and the prior.
///
/// That holds for the block between two cliques whose common neighbours form a clique that
/// separates them, and for the self-loop of a group whose neighbours form a clique.
class Junction {
 public:
  /// The same whether or not `graph` has `block`. Only large blocks among few groups are found.
  static std::optional<Junction> find(const BlockGraph& graph, int block);

  /// log(I with the block / I without it), for the b and D of `precision`.
  double log_constant_ratio(const Precision& precision) const;
  /// Takes `precision` to an exact draw under the graph with the block, or without it.
  void redraw(Precision& precision, bool is_present, Rng& rng) const;

 private:
  CliqueStar without_;
  std::vector<int> joined_;  // All the leaves as one.
};

}  // namespace blockggm
