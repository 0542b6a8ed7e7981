#pragma once

#include "core/sampler/sampler.hpp"

namespace blockggm {

/// A Gibbs step on a maximal clique of `graph`, grown from a random node by taking its most
/// correlated neighbours first. It crosses ridges along which single columns only creep.
void redraw_random_clique(Precision& precision, const Graph& graph, Rng& rng);

/// If `group` hangs on at most one other, which is a clique: a Gibbs step on its self-loop and on
/// the clique that it hangs on, if any. All of these graphs have closed-form ratios of constants,
/// so large blocks can change places with no graph between. `auxiliary` follows the graph.
void regraft(int group, ChainGraph& state, Precision& posterior, Precision& auxiliary, Rng& rng,
             StepReport& report);

}  // namespace blockggm
