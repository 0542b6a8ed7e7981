#include "core/prior/registry.hpp"

#include "core/prior/sparse/sparse_blocks.hpp"
#include "core/prior/whole/whole_blocks.hpp"

namespace blockggm {

const std::vector<BlockPrior>& block_prior_kinds() {
  static const std::vector<BlockPrior> priors{kWholeBlocks, kSparseBlocks};
  return priors;
}

}  // namespace blockggm
