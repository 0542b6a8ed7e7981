#include "core/sampler/moves.hpp"

#include <algorithm>
#include <cmath>

#include "core/sampler/settings.hpp"

namespace blockggm {
namespace {

constexpr double kOverRelaxation = -0.7;

bool suits_closed_forms(const Partition& partition) {
  if (partition.groups() > kMostJunctionGroups) return false;
  for (int block = 0; block < count(partition.blocks()); ++block) {
    if (is_large_block(partition, block)) return true;
  }
  return false;
}

}  // namespace

MovePlan plan_moves(const Problem& problem, double shape, const Moves& allowed) {
  const int p = problem.partition.variables();
  const bool edges = problem.partition.has_only_singletons() && problem.inverse_scale.isDiagonal(0);
  // With less data than this, the Gaussian approximation is too poor for shifts to pay.
  const bool suits_shifts = shape >= std::min(80.0, p / 2.0);
  const bool suits_frame = suits_shifts && p <= kLargestFrame && !allowed.always_local;
  const bool suits_local = !edges && (allowed.always_local || (suits_shifts && !suits_frame));
  const bool has_large_blocks = suits_closed_forms(problem.partition);

  MovePlan plan{allowed};
  plan.sweeps_edges = edges;
  plan.shift &= suits_frame;
  plan.swap &= suits_frame;
  plan.clique &= suits_frame;
  plan.climb &= suits_frame;
  plan.local_shift &= suits_local;
  plan.junction &= has_large_blocks;
  plan.regraft &= has_large_blocks;
  plan.relocation &= edges;
  plan.pair &= edges;
  plan.link_path &= problem.sparse.has_value();
  // Swaps are tuned block by block, which groups that are learnt do not allow.
  plan.link_swap &= suits_frame && problem.sparse && !problem.learns_groups();
  plan.warm_up &= !edges && p >= kSmallestLargeProblem;
  plan.keeps_frame = plan.shift || plan.swap || plan.link_swap;

  // Shifts of single edges cost far more than a sweep as p grows.
  if (edges) plan.frame_period = std::max(1, static_cast<int>(std::lround(std::pow(p / 32.0, 4))));
  plan.pairs_beside_frame = !plan.shift || plan.frame_period > 2;

  // Plain Gibbs sweeps creep along the ridges that collinear data make, unless there are rows
  // enough for a frame's moves to cross them.
  plan.over_relaxation &= edges || suits_local || (suits_frame && shape <= 2 * p);
  plan.relaxation = plan.over_relaxation ? kOverRelaxation : 0;
  return plan;
}

double regraft_chance(int group_size) {
  return group_size < 3 ? 0 : std::pow(group_size / 8.0, 4);
}

}  // namespace blockggm
