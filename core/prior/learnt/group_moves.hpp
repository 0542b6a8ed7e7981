#pragma once

#include <span>

#include "core/prior/learnt/placement.hpp"

// The moves of a partition given the graph, which docs/methods/learnt-groups.md derives. Each
// leaves the distribution in proportion to exp(score) invariant.

namespace blockggm {

/// Draws the group of `variable` from among all the groups and a new one.
void redraw_group(Placement& placement, int variable, Rng& rng);

/// Picks two variables, whatever their groups. If they share a group, it proposes to split that
/// between them. Otherwise it proposes to merge their groups, or to deal the members out between
/// them afresh.
void split_or_merge(Placement& placement, Rng& rng);

/// For contiguous groups: proposes to make or to remove a cut before `variable`.
void redraw_cut(Placement& placement, int variable, Rng& rng);

/// Draws the place of each cut in turn, between the cuts on either side of it.
void slide_cuts(Placement& placement, Rng& rng);

/// Proposes a single group if every variable is alone, and the reverse. It does nothing otherwise.
/// The prior must allow both.
void swap_extremes(Placement& placement, Rng& rng);

/// An index drawn in proportion to the exponentials of `scores`, which it overwrites.
int draw_by_score(std::span<double> scores, Rng& rng);

}  // namespace blockggm
