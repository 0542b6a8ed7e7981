#include "core/sampler/constant_ratio.hpp"

#include <cmath>
#include <numbers>

#include "core/base/special.hpp"

namespace blockggm {

ConstantRatioGuess::ConstantRatioGuess(const Problem& problem) {
  // The ratios for d and d + 1 multiply to 2π (b + d).
  double log_ratio = 0.5 * std::log(4 * std::numbers::pi) + log_gamma((problem.shape + 1) / 2) -
                     log_gamma(problem.shape / 2);
  for (int k = 0; k < problem.partition.variables(); ++k) {
    by_common_neighbours_.push_back(log_ratio);
    log_ratio = std::log(2 * std::numbers::pi * (problem.shape + k)) - log_ratio;
    by_node_.push_back(-0.5 * std::log(problem.inverse_scale(k, k)));
  }
}

double ConstantRatioGuess::log_block_ratio(const BlockGraph& graph, int block) const {
  const Partition& partition = graph.partition();
  const Block ends = partition.blocks()[block];
  const auto left = partition.members(ends.first);
  const auto right = partition.members(ends.second);
  int common = 0;
  for (const int node : graph.expanded().neighbours(left.front())) {
    const int group = partition.group_of(node);
    if (group == ends.first || group == ends.second) continue;
    common += ends.is_loop() || graph.has(partition.block_between(group, ends.second)) ? 1 : 0;
  }

  // Within a group that has its self-loop, each node joined so far is one more common neighbour.
  const auto growth = [&](int group) {
    const int loop = partition.block_between(group, group);
    return loop >= 0 && graph.has(loop) ? 1 : 0;
  };
  const int left_growth = ends.is_loop() ? 0 : growth(ends.first);
  const int right_growth = ends.is_loop() ? 1 : growth(ends.second);
  double sum = 0;
  for (int a = 0; a < count(left); ++a) {
    for (int c = 0; c < (ends.is_loop() ? a : count(right)); ++c) {
      sum += log_edge_ratio(left[a], right[c], common + a * left_growth + c * right_growth);
    }
  }
  return sum;
}

}  // namespace blockggm
