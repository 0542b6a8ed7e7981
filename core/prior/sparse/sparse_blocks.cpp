#include "core/prior/sparse/sparse_blocks.hpp"

namespace blockggm {

Choices<GroupLearning> learning_choices() {
  return {{"free", GroupLearning::kFree}, {"contiguous", GroupLearning::kContiguous}};
}

std::vector<int> edge_counts(const Graph& graph, const Partition& groups) {
  std::vector<int> counts(groups.blocks().size());
  for (int j = 0; j < graph.nodes(); ++j) {
    for (const int i : graph.neighbours(j)) {
      if (i < j) ++counts[groups.block_between(groups.group_of(i), groups.group_of(j))];
    }
  }
  return counts;
}

std::vector<double> edges_fixed_by(const std::vector<double>& theta, const Partition& groups) {
  std::vector<double> result;
  for (int i = 0; i < groups.variables(); ++i) {
    for (int j = groups.is_directed() ? 0 : i + 1; j < groups.variables(); ++j) {
      const int block = groups.block_between(groups.group_of(i), groups.group_of(j));
      const bool is_fixed = theta[block] == 0 || (theta[block] == 1 && groups.edges_in(block) == 1);
      result.push_back(is_fixed ? theta[block] : 0.5);
    }
  }
  return result;
}

}  // namespace blockggm
