#include <fmt/format.h>

#include "core/model/problem.hpp"
#include "core/prior/learnt/learnt_groups.hpp"
#include "core/prior/sparse/sparse_state.hpp"
#include "core/prior/whole/whole_blocks.hpp"

namespace blockggm {
namespace {

void prepare_whole_blocks(Problem& /*problem*/, const std::optional<BlockDensity>& density) {
  if (density) throw Refusal("bad-setting", "", "`density-beta` goes with `block-prior=sparse`");
}

std::unique_ptr<PriorState> make_whole_blocks(const Problem& problem, const BlockGraph& graph) {
  return make_whole_block_prior(problem.graph_prior, graph);
}

// A sampler then sees only single edges, and the groups belong to the prior.
void prepare_sparse_blocks(Problem& problem, const std::optional<BlockDensity>& density) {
  if (density) validate(*density);
  Partition edges = problem.partition.is_directed()
                        ? Partition::singletons(problem.variables, true)
                        : Partition::from_sizes(std::vector(problem.partition.variables(), 1));
  problem.sparse = {std::exchange(problem.partition, std::move(edges)), density, {}, {}};
}

std::unique_ptr<PriorState> make_sparse_blocks(const Problem& problem, const BlockGraph& graph) {
  if (problem.learns_groups())
    return make_learnt_groups(problem.sparse.value(), problem.graph_prior, problem.variables,
                              graph);
  return std::make_unique<SparseBlockPrior>(problem.sparse.value(), problem.graph_prior, graph);
}

void require_contiguous(const Problem& problem) {
  const Partition& groups = problem.groups();
  for (int j = 1; j < groups.variables(); ++j) {
    if (groups.group_of(j) >= groups.group_of(j - 1)) continue;
    throw Refusal("bad-setting",
                  fmt::format("the group {} is not contiguous: it begins again at {}",
                              in_quotes(groups.group_name_of(j)), in_quotes(problem.variables[j])),
                  "`learn-groups=free` takes any groups", {problem.variables[j]});
  }
}

}  // namespace

const BlockPrior kSparseBlocks{"sparse", prepare_sparse_blocks, make_sparse_blocks};

const std::vector<BlockPrior>& block_prior_kinds() {
  static const std::vector<BlockPrior> priors{{"whole", prepare_whole_blocks, make_whole_blocks},
                                              kSparseBlocks};
  return priors;
}

void set_block_prior(Problem& problem, const std::string& name,
                     const std::optional<BlockDensity>& density) {
  find_named(block_prior_kinds(), name, "block prior").prepare(problem, density);
  problem.block_prior = name;
}

void learn_groups(Problem& problem, GroupLearning learning, std::optional<int> max_groups) {
  if (max_groups && *max_groups < 2)
    throw Refusal("bad-setting", "", "`max-groups` must be at least 2");
  if (!problem.graph_prior.treats_blocks_alike() || problem.graph_prior.is_fixed(0)) {
    throw Refusal(
        "bad-setting", "",
        "`learn-groups` changes the blocks, so it needs one `theta` for them all, above 0 "
        "and below 1");
  }
  if (learning == GroupLearning::kContiguous) require_contiguous(problem);
  problem.sparse.value().learning = learning;
  if (max_groups < count(problem.variables)) problem.sparse.value().max_groups = max_groups;
}

std::unique_ptr<PriorState> make_prior(const Problem& problem, const BlockGraph& graph) {
  return find_named(block_prior_kinds(), problem.block_prior, "block prior")
      .make_state(problem, graph);
}

}  // namespace blockggm
