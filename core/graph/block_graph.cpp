#include "core/graph/block_graph.hpp"

#include <fmt/format.h>

#include "core/base/finding.hpp"

namespace blockggm {

BlockGraph::BlockGraph(const Partition& partition)
    : partition_(&partition),
      present_(partition.blocks().size()),
      expanded_(partition.variables()) {}

BlockGraph BlockGraph::from_graph(const Partition& partition, const Graph& graph) {
  BlockGraph result(partition);
  for (int block = 0; block < count(partition.blocks()); ++block) {
    int edges = 0;
    partition.for_each_edge(block, [&](int i, int j) { edges += graph.has_edge(i, j) ? 1 : 0; });
    if (edges != 0 && edges != partition.edges_in(block)) {
      const auto [first, second] = partition.blocks()[block];
      throw Refusal("bad-graph",
                    fmt::format("the graph has {} of the {} edges between groups '{}' and '{}'",
                                edges, partition.edges_in(block), partition.group_names()[first],
                                partition.group_names()[second]));
    }
    result.set(block, edges != 0);
  }
  return result;
}

void BlockGraph::set(int block, bool present) {
  if (has(block) == present) return;
  present_[block] = present ? 1 : 0;
  size_ += present ? 1 : -1;
  partition_->for_each_edge(block, [&](int i, int j) { expanded_.set_edge(i, j, present); });
}

void BlockGraph::transfer(Archive& archive) {
  std::vector<std::uint8_t> present = present_;
  archive("present", present);
  if (present.size() != present_.size())
    throw Refusal("bad-file", "the saved graph has other groups");
  for (int block = 0; block < count(present); ++block) set(block, present[block] != 0);
}

}  // namespace blockggm
