#pragma once

#include <span>

#include "core/model/problem.hpp"
#include "core/sampler/path.hpp"

namespace blockggm {

/// The exchange algorithm's auxiliary matrix W ~ G-Wishart(b, D).
///
/// No practical exact sampler is known for general graphs, so one prior chain runs beside the
/// posterior one. For each proposal it is walked to G′ and refreshed there by Gibbs updates; it is
/// kept on acceptance and otherwise stays as it was. The error dies off with the refresh.
/// That covers the two groups of the block. If D is not diagonal, a block shifts the entries around
/// it and Gibbs updates mix more slowly, so it covers their neighbours too, with more passes.
class AuxiliaryMatrix {
 public:
  AuxiliaryMatrix(const Problem& problem, const Graph& graph, int refresh, Patch& patch, Rng rng);

  /// Draws the matrix afresh under `graph`.
  void restart(const Graph& graph, Patch& patch, Rng& rng);

  /// Leaves in `patch` a draw under `graph` with `blocks` flipped, and `path` at that graph.
  void propose(BlockView graph, std::span<const int> blocks, BlockPath& path, Patch& patch,
               Rng& rng) const;

  Precision& precision() { return precision_; }
  void transfer(Archive& archive) { precision_.transfer(archive); }

 private:
  std::vector<int> refreshed_groups(BlockView graph, std::span<const int> blocks) const;

  bool is_wide_;
  int refresh_;
  Precision precision_;
};

}  // namespace blockggm
