#pragma once

#include "core/sampler/sampler.hpp"

namespace blockggm {

/// If `group` hangs on at most one other, which is a clique: a Gibbs step on its self-loop and on
/// the clique that it hangs on, if any. All of these graphs have closed-form ratios of constants,
/// so large blocks can change places with no graph between. `auxiliary` follows the graph.
void regraft(int group, ChainGraph& state, Precision& posterior, Precision& auxiliary, Rng& rng,
             StepReport& report);

}  // namespace blockggm
