#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/graph.hpp"
#include "core/graph/partition.hpp"

namespace blockggm {

/// A multigraph G_B on the groups, kept together with its image G = ρ(G_B) on the variables.
class BlockGraph {
 public:
  /// The empty graph. `partition` must outlive it.
  explicit BlockGraph(const Partition& partition);
  /// ρ⁻¹(`graph`). Throws Refusal, naming the groups, if a block is only partly present.
  static BlockGraph from_graph(const Partition& partition, const Graph& graph);

  const Partition& partition() const { return *partition_; }
  bool has(int block) const { return present_[block] != 0; }
  void set(int block, bool present);
  void flip(int block) { set(block, !has(block)); }

  /// The number of blocks present.
  int size() const { return size_; }
  /// 1 or 0 for each block.
  const std::vector<std::uint8_t>& indicators() const { return present_; }
  /// ρ(G_B).
  const Graph& expanded() const { return expanded_; }

  void transfer(Archive& archive);

 private:
  const Partition* partition_;
  std::vector<std::uint8_t> present_;
  Graph expanded_;
  int size_ = 0;
};

/// A graph seen through the blocks of a partition. Only a block that is empty or full may be asked
/// for. The graph and the partition must outlive the view.
class BlockView {
 public:
  BlockView() = default;
  BlockView(const Graph& graph, const Partition& partition)
      : graph_(&graph), partition_(&partition) {}
  BlockView(const BlockGraph& graph) : BlockView(graph.expanded(), graph.partition()) {}

  const Partition& partition() const { return *partition_; }
  const Graph& expanded() const { return *graph_; }
  bool has(int block) const {
    const auto [first, second] = partition_->blocks()[block];
    return graph_->has_edge(partition_->members(first).front(), partition_->members(second).back());
  }

 private:
  const Graph* graph_ = nullptr;
  const Partition* partition_ = nullptr;
};

}  // namespace blockggm
