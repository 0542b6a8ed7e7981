#include "core/sampler/auxiliary.hpp"

#include <algorithm>

#include "core/gwishart/draws.hpp"

namespace blockggm {
namespace {

constexpr int kWideRefreshFactor = 2;

}  // namespace

AuxiliaryMatrix::AuxiliaryMatrix(const Problem& problem, const Graph& graph, int refresh,
                                 Patch& patch, Rng rng)
    : is_wide_(!problem.inverse_scale.isDiagonal(0)),
      refresh_(refresh * (is_wide_ ? kWideRefreshFactor : 1)),
      precision_(problem.shape, problem.inverse_scale) {
  restart(graph, patch, rng);
}

void AuxiliaryMatrix::restart(const Graph& graph, Patch& patch, Rng& rng) {
  constexpr int kStartingSweeps = 5;
  draw_by_gibbs(precision_, graph, kStartingSweeps, patch, rng);
}

std::vector<int> AuxiliaryMatrix::refreshed_groups(BlockView graph,
                                                   std::span<const int> blocks) const {
  const Partition& partition = graph.partition();
  std::vector<int> groups;
  const auto add = [&](int group) {
    if (std::find(groups.begin(), groups.end(), group) == groups.end()) groups.push_back(group);
  };
  for (const int block : blocks) {
    add(partition.blocks()[block].first);
    add(partition.blocks()[block].second);
  }
  for (int end = 0, ends = is_wide_ ? count(groups) : 0; end < ends; ++end) {
    for (const int member : partition.members(groups[end])) {
      for (const int node : graph.expanded().neighbours(member)) add(partition.group_of(node));
    }
  }
  return groups;
}

void AuxiliaryMatrix::propose(BlockView graph, std::span<const int> blocks, BlockPath& path,
                              Patch& patch, Rng& rng) const {
  const std::vector<int> groups = refreshed_groups(graph, blocks);
  path.open(graph, precision_, blocks, groups, patch);
  for (const int block : blocks) {
    path.walk(patch, block, rng);
    path.finish(patch, rng);
  }
  for (int pass = 0; pass < refresh_; ++pass) {
    for (const int group : groups) path.refresh(patch, group, rng);
  }
}

}  // namespace blockggm
