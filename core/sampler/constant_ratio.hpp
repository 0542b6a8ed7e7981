#pragma once

#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/model/problem.hpp"

namespace blockggm {

/// The closed-form approximation of Mohammadi, Massam and Letac (2023) to the ratio of prior
/// normalising constants with and without an edge (i, j) whose ends have d common neighbours:
///
///     2√π · Γ((b + d + 1)/2) / Γ((b + d)/2) / √(D_ii D_jj)
///
/// It is exact between decomposable graphs when D is diagonal.
class ConstantRatioGuess {
 public:
  explicit ConstantRatioGuess(const Problem& problem);

  double log_edge_ratio(int i, int j, int common_neighbours) const {
    return log_unit_ratio(common_neighbours) + by_node_[i] + by_node_[j];
  }
  /// Its two parts: the ratio for D = I, and the rest.
  double log_unit_ratio(int common) const { return by_common_neighbours_[common]; }
  double log_scale(int i, int j) const { return by_node_[i] + by_node_[j]; }
  /// The sum over the edges of `block`, added in turn. The same whether or not `graph` has it.
  double log_block_ratio(const BlockGraph& graph, int block) const;

 private:
  std::vector<double> by_common_neighbours_;
  std::vector<double> by_node_;
};

}  // namespace blockggm
