#include "core/prior/sparse/sparse_blocks.hpp"

#include "core/model/problem.hpp"
#include "core/prior/learnt/learnt_groups.hpp"
#include "core/prior/sparse/sparse_state.hpp"

namespace blockggm {
namespace {

// A sampler then sees only single edges, and the groups belong to the prior.
void prepare_sparse_blocks(Problem& problem, const std::optional<BlockDensity>& density) {
  if (density) validate(*density);
  Partition edges = Partition::from_sizes(std::vector(problem.partition.variables(), 1));
  problem.sparse = {std::exchange(problem.partition, std::move(edges)), density, {}, {}};
}

std::unique_ptr<PriorState> make_sparse_blocks(const Problem& problem, const BlockGraph& graph) {
  if (problem.learns_groups()) return make_learnt_groups(problem, graph);
  return std::make_unique<SparseBlockPrior>(problem.sparse.value(), problem.graph_prior, graph);
}

}  // namespace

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
    for (int j = i + 1; j < groups.variables(); ++j) {
      const int block = groups.block_between(groups.group_of(i), groups.group_of(j));
      const bool is_fixed = theta[block] == 0 || (theta[block] == 1 && groups.edges_in(block) == 1);
      result.push_back(is_fixed ? theta[block] : 0.5);
    }
  }
  return result;
}

const BlockPrior kSparseBlocks{"sparse", prepare_sparse_blocks, make_sparse_blocks};

}  // namespace blockggm
