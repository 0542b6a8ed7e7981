#pragma once

#include <span>
#include <vector>

#include "core/graph/block_graph.hpp"
#include "core/gwishart/patch.hpp"

namespace blockggm {

/// Carries a G-Wishart matrix from one graph to a neighbouring one, a column at a time.
///
/// To add block (l, m), each node j of the smaller group in turn multiplies the weight by
/// Z(N_j ∪ B_m)/Z(N_j) and is redrawn with its new neighbours. In a self-loop each node joins those
/// before it. A removal walks the same path backwards. This is annealed importance sampling, so if
/// the matrix starts as a draw under G, the weight is an unbiased estimate of I_G′/I_G.
class BlockPath {
 public:
  /// Starts from `graph`, which is only read: flips are kept here. Opens `patch` on the nodes of
  /// `precision` that are needed to walk `blocks`, and to refresh the groups `refreshed`.
  void open(BlockView graph, const Precision& precision, std::span<const int> blocks,
            std::span<const int> refreshed, Patch& patch);

  /// Flips `block` and returns the log weight. The last column is drawn only by finish(), as it
  /// does not affect the weight.
  double walk(Patch& patch, int block, Rng& rng);
  void finish(Patch& patch, Rng& rng) const { patch.redraw(kept_, rng); }

  /// One Gibbs pass over the columns of `group`.
  void refresh(Patch& patch, int group, Rng& rng);

 private:
  void include(Patch& patch, int group, bool with_neighbours) const;
  bool has(int block) const;
  /// Whether the other end's columns get Gibbs updates between the steps of the path.
  bool is_bridged(const Patch& patch, int block) const;
  /// Lists the neighbours of `node` outside `skipped_group`, then the `joined` ones, and returns
  /// the number of the former.
  int list_neighbours(int node, int skipped_group, std::span<const int> joined);
  void bridge(Patch& patch, std::span<const int> nodes, std::span<const int> joined, bool forward,
              Rng& rng);

  BlockView graph_;
  std::vector<int> flipped_;
  std::vector<int> movers_;
  std::vector<int> neighbours_;
  int kept_ = 0;
};

}  // namespace blockggm
