#pragma once

#include "core/prior/registry.hpp"

namespace blockggm {

/// The paper's prior: each block is wholly present with probability θ. It has no unknowns, for a θ
/// with a Beta prior is integrated out.
extern const BlockPrior kWholeBlocks;

}  // namespace blockggm
